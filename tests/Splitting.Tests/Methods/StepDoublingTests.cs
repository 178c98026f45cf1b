using System.Numerics;
using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;

namespace Splitting.Tests.Methods;

public class StepDoublingTests
{
    private static readonly JsonNode File = ReferenceFile.Load("step-doubling");

    public static TheoryData<int> Cases => ReferenceFile.Indices(File["cases"]);

    public static TheoryData<int> AdaptiveCases => ReferenceFile.Indices(File["adaptive_cases"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Fixed_steps_match_the_reference_and_its_order(int index)
    {
        JsonNode entry = File["cases"][index];
        SplitCase problem = Problem(entry);
        StepDoubling method = Method(entry) with { Extrapolate = (bool)entry["extrapolate"] };

        problem
            .Solve(method, Numbers.Exactly((int)entry["steps"]))
            .FinalState.ShouldBeNear(entry["state"].Values(), (double)entry["tolerance"]);
        problem
            .ObservedOrder(method, (int)entry["order_steps"][0])
            .Should()
            .BeApproximately((double)entry["observed_order"], 0.011);
        if (entry["D"] is { } halves)
            problem
                .Solve(method with { Extrapolate = false }, Numbers.Exactly(1))
                .FinalState.ShouldBeNear(halves.Values(), (double)entry["tolerance"]);
    }

    [Theory]
    [MemberData(nameof(AdaptiveCases))]
    public void The_papers_controller_takes_the_steps_of_the_reference(int index)
    {
        JsonNode entry = File["adaptive_cases"][index];
        List<SolveProgress> steps = [];
        double tolerance = (double)entry["tol"];

        Solution solution = Problem(entry)
            .Solve(
                Method(entry),
                new SolveOptions
                {
                    Controller = StepController.AyatiDupont,
                    RelativeTolerance = 0,
                    AbsoluteTolerance = tolerance,
                    InnerToleranceRatio = 1e-9,
                    InitialStep = (double)entry["first_step"],
                    OutputTimes = entry["outputs"].Values(),
                    Progress = new OnStep(steps.Add),
                }
            );

        (solution.Statistics.AcceptedSteps, solution.Statistics.RejectedSteps)
            .Should()
            .Be(((long)entry["accepted"], (long)entry["rejected"]));
        solution.Times.SelectMany((_, i) => solution[i]).ShouldBeNear(entry["states"].Values(), (double)entry["tolerance"]);
        double[] accepted =
        [
            .. entry["first_attempts"].AsArray().Where(row => (double)row[2] <= tolerance).Select(row => (double)row[1]),
        ];
        steps.Take(accepted.Length).Select(step => step.StepSize).ShouldBeNear(accepted, 1e-14);
    }

    [Fact]
    public void The_amplification_factors_match_the_reference()
    {
        foreach (JsonNode entry in File["amplification"].AsArray())
        {
            Complex factor = new StabilityFunction(Method(entry)).Evaluate(
                new Complex((double)entry["z"][0], (double)entry["z"][1])
            );
            new[] { factor.Real, factor.Imaginary }.ShouldBeNear(entry["r"].Values(), 1e-12);
        }
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2.0 / 3, true)]
    [InlineData(0.66, false)]
    [InlineData(0.5, false)]
    public void Exactly_the_thetas_from_two_thirds_are_A_stable_and_accepted(double theta, bool stable)
    {
        var method = new StepDoubling { Theta = theta };
        new StabilityFunction(method with { AllowUnstableTheta = true }).WedgeAngle(1).Should().Be(stable ? Math.PI / 2 : 0);
        Action solve = () => Problem(File["cases"][0]).Solve(method, new() { Steps = 1 });
        if (stable)
            solve.Should().NotThrow();
        else
            solve
                .Should()
                .Throw<ArgumentOutOfRangeException>()
                .WithMessage($"*Theta is 0.*stiff components*2/3*AllowUnstableTheta*");
    }

    [Fact]
    public void Only_the_unextrapolated_result_stays_positive()
    {
        var grid = new CartesianGrid(Axis.Interior(0, 1, 99));
        double[] spike = grid.CreateState(p => Math.Abs(p.X - 0.5) < 1e-3 ? 1 : 0);

        Least(extrapolate: true).Should().BeLessThan(-1e-3);
        Least(extrapolate: false).Should().BePositive();

        double Least(bool extrapolate) =>
            new SplitProblem(new Diffusion(grid, 1))
                .Solve(new StepDoubling { Extrapolate = extrapolate }, spike, 0, 1, new() { Steps = 1 })
                .FinalState.Min();
    }

    [Fact]
    public void Explicit_terms_are_solved_for_too_and_factors_stand_while_the_step_does()
    {
        ISplitOperator decay = SplitOperator.Linear(Matrix<double>.Build.Dense(1, 1, -1e6));

        Solution solution = new SplitProblem(decay, decay.AsExplicit()).Solve(
            new StepDoubling(),
            [1],
            0,
            1,
            new() { Steps = 50 }
        );

        solution.FinalState[0].Should().BeApproximately(0, 1e-12);
        solution.Statistics.Terms.Sum(term => term.Factorizations).Should().Be(2);
    }

    private static StepDoubling Method(JsonNode entry) => new() { Theta = (double)entry["theta"], AllowUnstableTheta = true };

    private static SplitCase Problem(JsonNode entry)
    {
        JsonNode problem = File["problems"][(string)entry["problem"]];
        SplitCase plain = SplittingCases.Problem(
            problem,
            [
                SplitOperator.Create(2, (t, w, dw) =>
                    (dw[0], dw[1]) = (w[1], 2 * (1 - w[0] * w[0]) * w[1] - w[0] + Math.Sin(3 * t))
                ),
            ]
        );
        return problem["M"] is { } rows
            ? plain with
            {
                Parts =
                [
                    .. new SplitProblem(plain.Parts).WithMass(Matrix<double>.Build.DenseOfRowMajor(3, 3, rows.Values())).Terms,
                ],
            }
            : plain;
    }
}
