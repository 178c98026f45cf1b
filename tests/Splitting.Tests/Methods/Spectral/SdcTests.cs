using System.Numerics;
using Splitting.Problems;

namespace Splitting.Tests.Methods;

public class SdcTests
{
    private static readonly SpectralDeferredCorrection Default = new();

    [Fact]
    public void Ten_Gauss_nodes_reach_order_twenty()
    {
        // The step is the diagonal Padé approximant, whose error is (10!)²/(20!·21!)·z²¹ to leading order.
        var method = new StabilityFunction(SpectralDeferredCorrection.Classic(Quadrature.GaussLegendre(10), 60));
        double Error(double size) => (method.Evaluate(new Complex(0, size)) - Complex.Exp(new Complex(0, size))).Magnitude;

        (Math.Log(Error(5) / Error(4.5)) / Math.Log(5 / 4.5)).Should().BeApproximately(21, 1);
        SmallProblems
            .Dahlquist()
            .Error(
                SmallProblems
                    .Dahlquist()
                    .Solve(SpectralDeferredCorrection.Classic(Quadrature.GaussLegendre(10), 18), Numbers.Exactly(80))
                    .FinalState
            )
            .Should()
            .BeLessThan(1e-12);
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(1, 3)]
    [InlineData(3, 5)]
    public void A_Strang_starter_saves_a_correction(int corrections, int order) =>
        SplittingCases
            .Problem("damped_rotation")
            .ObservedOrder(
                SpectralDeferredCorrection.Classic(Quadrature.RadauRight(3), corrections) with
                {
                    Starter = SdcStarter.FromMethod(new Strang()),
                },
                32
            )
            .Should()
            .BeApproximately(order, 0.2);

    [Fact]
    public void The_starter_may_split_the_terms_in_another_way()
    {
        SplitProblem problem = new(Scalar.Term((_, y) => -y), Scalar.Term((_, y) => -2 * y).AsExplicit());
        SpectralDeferredCorrection swapped = SpectralDeferredCorrection.Classic(Quadrature.RadauRight(1), 0) with
        {
            StarterExplicitTerms = [0],
        };

        problem.Solve(swapped, [1], 0, 0.25, Numbers.Exactly(1)).FinalState.ShouldBeNear([0.75 / 1.5], 1e-14);
        SdcReferenceTests
            .Problem("vdp_forced")
            .ObservedOrder(
                swapped with
                {
                    Quadrature = Quadrature.RadauRight(3),
                    Starter = SdcStarter.Sbdf(2),
                    Corrections = 2,
                },
                64
            )
            .Should()
            .BeApproximately(4, 0.2);
    }

    [Fact]
    public void Terms_that_are_solved_separately_use_their_own_solvers_and_reach_the_same_solution()
    {
        int calls = 0;
        ISplitOperator own = Scalar
            .Term((_, y) => -5 * y)
            .WithImplicitSolve((_, gamma, b, y) => double.IsFinite(y[0] = b[0] / (1 + 5 * gamma)) && ++calls > 0);
        SplitProblem problem = new(own, Scalar.Term((t, y) => Math.Cos(t) - y * y * y));

        double[] together = problem.Solve(Default, [1], 0, 1, Numbers.Exactly(3)).FinalState;
        calls.Should().Be(0);
        problem
            .Solve(Default with { SolveTermsSeparately = true }, [1], 0, 1, Numbers.Exactly(3))
            .FinalState.ShouldBeNear(together, 1e-12);
        calls.Should().BePositive();
    }

    [Fact]
    public void Sweeps_that_stall_on_two_very_stiff_terms_are_not_taken_for_converged()
    {
        SplitProblem problem = new(Scalar.Term((t, y) => 1e9 * (t - y)), Scalar.Term((_, y) => -1e9 * y));

        problem.Solve(Default, [0], 0, 1, new() { Steps = 1 }).FinalState.ShouldBeNear([0.5], 1e-6);
        problem
            .Invoking(p => p.Solve(Default with { SolveTermsSeparately = true }, [0], 0, 1, new() { Steps = 1 }))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*sweeps that did not converge*");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e8)]
    public void Dense_output_meets_the_tolerance_without_landing_on_the_outputs(double rate)
    {
        double[] times = [.. Enumerable.Range(0, 2001).Select(i => i / 200.0)];
        SplitProblem problem = new(
            Scalar.Term((t, y) => rate * (Math.Sin(t) - y)),
            Scalar.Term((t, _) => Math.Cos(t)).AsExplicit()
        );
        foreach (
            Quadrature rule in new[] { Quadrature.RadauRight(3), Quadrature.RadauRight(6), Quadrature.Lobatto(4) }.Take(
                rate > 1 ? 2 : 3
            )
        )
        {
            Solution solution = problem.Solve(
                Default with
                {
                    Quadrature = rule,
                },
                [0],
                0,
                10,
                new() { AbsoluteTolerance = 1e-6, OutputTimes = times }
            );

            times.Select((_, i) => solution[i][0]).ShouldBeNear(times.Select(Math.Sin), 3e-6);
            solution.Statistics.AcceptedSteps.Should().BeLessThan(150);
        }
    }

    [Fact]
    public void The_estimate_sees_the_collocation_error_where_the_sweeps_have_nothing_to_correct() =>
        new SplitProblem(Scalar.Term((t, _) => 30 * Math.Cos(30 * t)))
            .Solve(Default, [0], 0, 3, new() { InitialStep = 3, AbsoluteTolerance = 1e-6 })
            .FinalState.ShouldBeNear([Math.Sin(90)], 1e-5);

    [Fact]
    public void Prediction_saves_solves()
    {
        Solves(Default).Should().BeLessThan((long)(0.8 * Solves(Default with { Starter = SdcStarter.ImexEuler })));

        static long Solves(IMethod method) =>
            SdcReferenceTests.Problem("vdp_implicit").Solve(method, Numbers.Exactly(30)).Statistics.Terms[0].ImplicitSolves;
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    [InlineData(1e-9)]
    public void The_default_solves_the_stiff_standards_to_a_small_multiple_of_the_tolerance(double tolerance)
    {
        foreach (ReferenceProblem problem in new[] { Robertson.Standard(), Hires.Standard(), Pollu.Standard() })
        {
            Solution solution = problem.Solve(
                Default,
                new() { RelativeTolerance = tolerance, AbsoluteTolerance = 1e-12 * tolerance }
            );

            problem.Error(solution.FinalState).Should().BeLessThan(30 * tolerance, problem.Name);
            solution.Statistics.AcceptedSteps.Should().BeLessThan(1000);
        }
    }

    [Theory]
    [InlineData("radau_right", SdcEnd.LastNode, 2, 2e-6, 1e-6)]
    [InlineData("radau_right", SdcEnd.Quadrature, 0, 1.43, 0.01)]
    [InlineData("gauss", SdcEnd.Quadrature, 5, 0.99, 0.01)]
    [InlineData("gauss", SdcEnd.Extrapolation, 2, 1, 0.01)]
    [InlineData("lobatto", SdcEnd.LastNode, 2, 0.41, 0.01)]
    [InlineData("radau_left", SdcEnd.Quadrature, 2, 9e3, 500)]
    public void The_end_decides_the_stiff_limit(string family, SdcEnd end, int corrections, double factor, double within) =>
        new StabilityFunction(SpectralDeferredCorrection.Classic(ReferenceFile.Rule(family, 3), corrections) with { End = end })
            .Evaluate(-1e6)
            .Magnitude.Should()
            .BeApproximately(factor, within);

    [Fact]
    public void A_preconditioner_is_taken_once_a_step_and_makes_every_solve_linear()
    {
        List<double> times = [];
        SplitProblem problem = new SplitProblem(Scalar.Term((_, y) => -y * y * y)).Preconditioned(
            (t, y, jacobian) =>
            {
                times.Add(t);
                jacobian[0, 0] = -3 * y[0] * y[0];
            }
        );

        Solution solution = problem.Solve(
            SpectralDeferredCorrection.Classic(Quadrature.RadauRight(4), 6),
            [1],
            0,
            1,
            new() { Steps = 8 }
        );

        solution.FinalState.ShouldBeNear([1 / Math.Sqrt(3)], 1e-8);
        times.Should().Equal(Enumerable.Range(0, 8).Select(i => i / 8.0));
        solution
            .Statistics.Terms[0]
            .Should()
            .Match<TermStatistics>(s => s.LinearSolves == s.ImplicitSolves && s.Factorizations == 8 * 4);
        problem.Terms.Sum(term => term.Slope(0, [2])[0]).Should().Be(-8);
    }
}
