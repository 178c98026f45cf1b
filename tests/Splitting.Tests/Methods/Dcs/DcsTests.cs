namespace Splitting.Tests.Methods;

public class DcsTests
{
    private static readonly DeferredCorrectionSplitting Default = new(),
        Plain = new() { Filtered = false };

    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, 9)]
    public void A_step_costs_three_splitting_steps_and_two_for_each_sweep(int corrections, long flows)
    {
        TermStatistics inner = DcsReferenceTests
            .Problem("linear2")
            .Solve(Default with { Corrections = corrections }, new() { Steps = 1 })
            .Statistics.Terms[1];

        (inner.Flows, inner.Evaluations, inner.LinearSolves).Should().Be((flows, 3 * corrections, 3 * corrections));
    }

    [Fact]
    public void Any_node_count_and_any_propagator_reach_the_rules_order()
    {
        SplitCase rotor = DcsReferenceTests.Problem("rotor");

        rotor
            .LimitingOrder(Default with { Quadrature = Quadrature.RadauRight(2), Propagator = new SourceSplitting() })
            .Should()
            .BeApproximately(3, 0.15);
        rotor.LimitingOrder(Default with { Propagator = new ImexEuler() }).Should().BeGreaterThan(4.75);
        rotor.LimitingOrder(Default with { Quadrature = Quadrature.RadauRight(4) }).Should().BeApproximately(7, 0.35);
    }

    [Theory]
    [InlineData(2, 54.4)]
    [InlineData(3, 11.5)]
    [InlineData(4, 7.8)]
    [InlineData(5, 6.7)]
    public void The_plain_scheme_amplifies_beyond_a_known_limit_and_the_filtered_one_never(int corrections, double limit)
    {
        StabilityFunction plain = new(Plain with { Corrections = corrections }),
            filtered = new(Default with { Corrections = corrections });

        (plain.Evaluate(-0.98 * limit).Magnitude < 1, plain.Evaluate(-1.02 * limit).Magnitude > 1).Should().Be((true, true));
        Enumerable
            .Range(0, 60)
            .Max(i => filtered.Evaluate(-Math.Pow(1.3, i), -Math.Pow(1.2, i)).Magnitude)
            .Should()
            .BeLessThan(1);
    }

    [Fact]
    public void A_diverging_plain_run_shortens_its_step_or_fails_with_that_reason()
    {
        SplitCase stiff = DcsReferenceTests.Problem("stiff");

        stiff.Error(Plain, new() { RelativeTolerance = 1e-3, InitialStep = 1 }).Should().BeLessThan(1e-3);
        stiff
            .Invoking(p => p.Solve(Plain, new() { Steps = 4 }))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*did not converge*not filtered*");
        (stiff with { T1 = 100 })
            .Invoking(p => p.Solve(Plain with { Corrections = 3 }, new() { Steps = 400 }))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*did not converge*not filtered*");
    }

    [Theory]
    [InlineData(DcsStepRule.MostSweeps)]
    [InlineData(DcsStepRule.SweepsUsed)]
    [InlineData(DcsStepRule.Blend)]
    public void Each_step_rule_meets_the_tolerance(DcsStepRule rule)
    {
        foreach (string name in new[] { "rotor", "stiff", "hybrid" })
        {
            foreach (double tolerance in new[] { 1e-4, 1e-7, 1e-10 })
            {
                DcsReferenceTests
                    .Problem(name)
                    .Error(
                        Default with
                        {
                            StepRule = rule,
                        },
                        new() { RelativeTolerance = tolerance, AbsoluteTolerance = tolerance }
                    )
                    .Should()
                    .BeLessThan(30 * tolerance);
            }
        }
    }

    [Fact]
    public void A_step_stops_sweeping_once_it_is_good_enough_or_cannot_be()
    {
        SplitCase problem = DcsReferenceTests.Problem("linear2");
        SolveStatistics easy = problem
            .Solve(
                Default,
                new()
                {
                    RelativeTolerance = 1e-3,
                    MaxStep = 0.01,
                    InitialStep = 0.01,
                }
            )
            .Statistics;
        long flowsToFirstStep = 0;
        Integrator hard = null;
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-12,
            InitialStep = 2,
            Progress = new OnStep(_ =>
                flowsToFirstStep = hard.Statistics.AcceptedSteps == 1 ? hard.Statistics.Terms[1].Flows : flowsToFirstStep
            ),
        };
        hard = new Integrator(new(problem.Parts), Default, problem.Start, 0, options);
        hard.AdvanceTo(2);

        easy.Terms[1].Flows.Should().Be(5 * easy.AcceptedSteps);
        flowsToFirstStep.Should().BeLessThan(9 * hard.Statistics.RejectedSteps, "hopeless steps end after one sweep");
    }

    [Fact]
    public void The_tolerance_is_met_where_the_only_error_is_the_Radau_formulas_own()
    {
        SplitProblem problem = Scalar.Problem(Split.CommutingShares, (t, _) => 30 * Math.Cos(30 * t));

        problem
            .Solve(Default, [0], 0, 3, new() { InitialStep = 3, AbsoluteTolerance = 1e-6 })
            .FinalState.ShouldBeNear([Math.Sin(90)], 1e-5);
    }

    [Fact]
    public void Dense_output_meets_the_tolerance_without_landing_on_the_outputs()
    {
        double[] times = [.. Enumerable.Range(0, 2001).Select(i => i / 500.0)];

        Solution solution = Scalar
            .Problem(Split.NotCommuting, (_, y) => y * (1 - y))
            .Solve(Default, [0.1], 0, 4, new() { OutputTimes = times });

        times.Select((_, i) => solution[i][0]).ShouldBeNear(times.Select(t => 1 / (1 + 9 * Math.Exp(-t))), 1e-6);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(50);
    }

    [Fact]
    public void Other_methods_ignore_a_stand_in()
    {
        SplitCase hybrid = DcsReferenceTests.Problem("hybrid");

        hybrid.Error(new Strang(), null).Should().BeLessThan(1e-4);
        hybrid.Error(new Strang { ErrorEstimate = SplittingErrorEstimate.Quadrature }, null).Should().BeLessThan(1e-4);
    }
}
