using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Integration;

/// <summary>What <c>Solve</c> does when it is given no method, on problems with a closed form.</summary>
public class MethodChoiceTests
{
    private const int Points = 20;

    private static readonly CartesianGrid Grid = new(Axis.Periodic(0, 1, Points), Axis.Periodic(0, 1, Points));
    private static readonly Diffusion Spread = new(Grid, 0.01);
    private static readonly Reaction Decay = new(Grid, Kinetics.Define(1, (_, y, rate) => rate[0] = -y[0]));

    [Theory]
    [InlineData("reaction and diffusion", typeof(Bdf))]
    [InlineData("fixed steps", typeof(Strang))]
    [InlineData("a sub-solver", typeof(Strang))]
    [InlineData("an exact flow", typeof(Strang))]
    [InlineData("axes", typeof(ExtrapolatedDouglas))]
    [InlineData("an explicit term", typeof(SpectralDeferredCorrection))]
    [InlineData("a hook", typeof(SpectralDeferredCorrection))]
    [InlineData("a tight tolerance", typeof(SpectralDeferredCorrection))]
    public void The_structure_and_the_options_decide(string given, Type method)
    {
        ISplitOperator[] terms = given switch
        {
            "a sub-solver" => [Decay.WithSubSolver(SubSolver.Radau5), Spread],
            "an exact flow" =>
            [
                Decay.WithFlow((_, h, y) => System.Numerics.Tensors.TensorPrimitives.Multiply(y, Math.Exp(-h), y)),
                Spread,
            ],
            "axes" => [new AxisTerm(Grid, 0, a: 0.01), new AxisTerm(Grid, 1, a: 0.01), Decay.AsExplicit()],
            "an explicit term" => [Decay.AsExplicit(), Spread],
            _ => [Decay, Spread],
        };
        var options = new SolveOptions
        {
            Steps = given == "fixed steps" ? 4 : null,
            AfterStep = given == "a hook" ? (_, _, _) => { } : null,
            RelativeTolerance = given == "a tight tolerance" ? 1e-13 : 1e-6,
        };

        Solution solution = new SplitProblem(terms).Solve(Mode(0), 0, 1, options);

        solution.Statistics.Method.Should().BeOfType(method);
        solution.FinalState.ShouldBeNear(Mode(1), 1e-5);
    }

    [Fact]
    public void Uncoupled_cells_take_their_own_steps() =>
        new SplitProblem(Decay).Solve(Mode(0), 0, 1).Statistics.Method.Should().BeOfType<Strang>();

    [Fact]
    public void A_small_problem_gets_the_most_accurate_method()
    {
        Solution solution = Scalar.Problem(Split.NotCommuting, (_, y) => -y * y).Solve([1], 0, 9);

        solution.Statistics.Method.Should().BeOfType<SpectralDeferredCorrection>();
        solution.FinalState.ShouldBeNear([0.1], 1e-7);
    }

    [Fact]
    public void A_resumed_batch_starts_with_the_steps_that_its_cells_last_took()
    {
        ReferenceProblem batch = Hires.Batch();
        var options = new SolveOptions { RelativeTolerance = 1e-4, Steps = 1 };
        Integrator resumed = new(batch.Problem, new Strang(), batch.Start, 0, options),
            reset = new(batch.Problem, new Strang(), batch.Start, 0, options);
        long stepsWithResets = 0;
        for (int k = 1; k <= 50; k++)
        {
            resumed.Resume(resumed.Time, resumed.State.ToArray());
            reset.Reset(reset.Time, reset.State.ToArray());
            resumed.AdvanceTo(batch.End * k / 50);
            reset.AdvanceTo(batch.End * k / 50);
            stepsWithResets += reset.Statistics.Terms[0].SubSteps + reset.Statistics.Terms[0].RejectedSubSteps;
        }

        batch.Error(resumed.State.ToArray()).Should().BeLessThan(1e-4);
        (resumed.Statistics.Terms[0].SubSteps + resumed.Statistics.Terms[0].RejectedSubSteps)
            .Should()
            .BeLessThan(stepsWithResets);
    }

    private static double[] Mode(double t)
    {
        double rate = 1 + 2 * 0.01 * Math.Pow(2 * Points * double.SinPi(1.0 / Points), 2);
        return Grid.CreateState(p => Math.Exp(-rate * t) * double.SinPi(2 * p.X) * double.CosPi(2 * p.Y));
    }
}
