using CsCheck;

namespace Splitting.Tests.Integration;

public class DriverTests
{
    private static readonly SplitProblem Decay = Scalar.Problem(Split.NotCommuting, (_, y) => -y);

    [Fact]
    public void Outputs_between_fixed_steps_leave_the_steps_alone()
    {
        SplitCase stiff = SplittingCases.Problem("example1");
        Solution plain = stiff.Solve(new Strang(), new() { Steps = 10 });
        Solution sampled = stiff.Solve(new Strang(), new() { Steps = 10, OutputTimes = [0.05, 0.05, 0.1 + 0.2, 0.77] });

        sampled.FinalState.ShouldBeNear(plain.FinalState, 1e-14);
        sampled.Statistics.AcceptedSteps.Should().Be(10);
        sampled[3].ShouldBeNear((stiff with { T1 = 0.77 }).Solve(new Strang(), new() { StepSize = 0.1 }).FinalState, 1e-14);
        sampled[0].Should().Equal(sampled[1]).And.NotBeSameAs(sampled[1]);
    }

    [Fact]
    public void Any_interval_and_step_count_lands_exactly() =>
        Gen.Select(Gen.Double[-1e3, 1e3], Gen.Double[-10, 10].Where(span => Math.Abs(span) > 1e-6), Gen.Int[1, 70], Gen.Bool)
            .Seeded(161)
            .Sample(
                (t0, span, steps, bySize) =>
                {
                    double t1 = t0 + span;
                    var options = bySize
                        ? new SolveOptions { StepSize = Math.Abs(t1 - t0) / steps }
                        : new SolveOptions { Steps = steps };
                    Solution solution = Scalar.Problem(Split.CommutingShares, (_, _) => 1).Solve([0], t0, t1, options);

                    solution.Times.Should().Equal(t0, t1);
                    solution.Statistics.AcceptedSteps.Should().Be(steps);
                    solution[1][0].Should().BeApproximately(t1 - t0, 1e-11);
                },
                iter: 300,
                threads: 1
            );

    [Fact]
    public void Output_times_made_by_repeated_sums_may_overshoot_the_end_by_rounding()
    {
        double sum = 0;
        double[] times = [.. Enumerable.Range(0, 30).Select(_ => sum += 0.1)];
        times[^1].Should().BeGreaterThan(3);

        Solution solution = Decay.Solve([1], 0, 3, new() { OutputTimes = times });

        solution.Times.Should().Equal(times);
        solution[29].Should().Equal(solution.FinalState);
    }

    [Fact]
    public void MaxStep_keeps_a_run_from_sleeping_through_a_day()
    {
        List<SolveProgress> steps = [];
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-9,
            MaxStep = 0.25,
            Progress = new OnStep(steps.Add),
        };

        new SplitProblem(Scalar.Term((t, _) => Math.Max(0, -double.CosPi(2 * t))))
            .Solve([0], 0, 365.01, options)
            .FinalState.ShouldBeNear([365 / Math.PI], 1e-4);
        steps.Max(step => step.StepSize).Should().BeApproximately(0.25, 1e-9);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_hook_changes_the_state_after_every_step_and_before_every_output(string method)
    {
        foreach (
            SolveOptions options in new SolveOptions[]
            {
                new() { Steps = 20 },
                new() { MaxStep = 0.1 },
            }
        )
        {
            int calls = 0;
            Solution solution = Decay.Solve(
                AllMethods.Get(method),
                [1],
                0,
                2,
                options with
                {
                    OutputTimes = [0.3, 1.234],
                    AfterStep = (_, _, y) => (y[0], calls) = (Math.Max(y[0], 0.5), calls + 1),
                }
            );

            (solution[1][0], solution.FinalState[0]).Should().Be((0.5, 0.5));
            solution[0][0].Should().BeApproximately(Math.Exp(-0.3), 0.02);
            calls.Should().Be((int)solution.Statistics.AcceptedSteps + (options.Steps is null ? 0 : 1));
        }
    }

    [Fact]
    public void A_hook_that_writes_NaN_ends_the_run_with_the_state_before() =>
        Assert
            .Throws<IntegrationException>(() =>
                Decay.Solve([1], 0, 1, new() { Steps = 4, AfterStep = (t, _, y) => y[0] = t < 0.6 ? 7 : double.NaN })
            )
            .Should()
            .Match<IntegrationException>(e => e.Time == 0.5 && e.LastState[0] == 7 && e.Message.Contains("AfterStep"));

    [Fact]
    public void An_integrator_can_turn_round()
    {
        var integrator = new Integrator(Decay, new Strang(), [1], 0, Numbers.Tolerance(1e-9));
        integrator.AdvanceTo(1);
        integrator.AdvanceTo(-1);

        integrator.State[0].Should().BeApproximately(Math.E, 1e-5);
    }

    [Fact]
    public void Each_component_gets_its_own_tolerance()
    {
        var problem = new SplitProblem(
            SplitOperator.Create(2, (t, _, dydt) => (dydt[0], dydt[1]) = (0, 1e-12 * 50 * Math.Cos(50 * t)))
        );

        Error(new()).Should().BeGreaterThan(1e-14);
        Error(new() { AbsoluteTolerances = [1e-9, 1e-19] }).Should().BeLessThan(1e-17);
        Error(new() { AbsoluteTolerance = 1e-24, RelativeTolerances = [0.1, 1e-10] }).Should().BeLessThan(1e-21);

        double Error(SolveOptions options) => Math.Abs(problem.Solve([1, 0], 0, 1, options).FinalState[1] - 1e-12 * Math.Sin(50));
    }

    [Fact]
    public void Cancelling_stops_inside_a_step_and_keeps_the_state()
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        var problem = new SplitProblem(
            Scalar.Term(
                (t, _) =>
                {
                    if (++calls == 100)
                        source.Cancel();
                    return Math.Cos(1e3 * t);
                }
            )
        );
        var integrator = new Integrator(problem, new Strang(), [5], 0, new() { CancellationToken = source.Token });

        integrator.Invoking(i => i.AdvanceTo(100)).Should().Throw<OperationCanceledException>();

        calls.Should().BeLessThan(130);
        (integrator.Time, integrator.State[0]).Should().Be((0, 5));
    }

    [Fact]
    public void A_failed_run_keeps_the_outputs_that_it_reached()
    {
        SplitProblem problem = new(Scalar.Term((_, y) => -y), Scalar.Term((t, _) => t < 0.6 ? 0 : double.NaN));

        IntegrationException failure = Assert.Throws<IntegrationException>(() =>
            problem.Solve([1], 0, 1, new() { OutputTimes = [0.25, 0.5, 0.75] })
        );

        failure
            .Message.Should()
            .StartWith("Term 1 (Function) gave a value that is not finite (NaN or infinity) for component 0 at t = 0.");
        failure.Time.Should().BeApproximately(0.6, 1e-9);
        failure.PartialSolution.Times.Should().Equal(0.25, 0.5);
        failure.PartialSolution[1].ShouldBeNear([Math.Exp(-0.5)], 1e-6);
        failure.LastState.ShouldBeNear([Math.Exp(-0.6)], 1e-6);
    }

    [Fact]
    public void An_integrator_goes_on_after_a_term_has_thrown()
    {
        bool broken = true;
        SplitProblem problem = Scalar.Problem(Split.NotCommuting, (t, y) =>
            broken && t > 0.5 ? throw new InvalidDataException() : -y
        );
        var integrator = new Integrator(problem, new Strang(), [1], 0, Numbers.Tolerance(1e-9));

        integrator.Invoking(i => i.AdvanceTo(1)).Should().Throw<InvalidDataException>();
        integrator.State[0].Should().BeApproximately(Math.Exp(-integrator.Time), 1e-6);
        broken = false;
        integrator.AdvanceTo(1);

        integrator.State[0].Should().BeApproximately(Math.Exp(-1), 1e-6);
    }

    [Fact]
    public void Progress_and_statistics_account_for_every_step_and_call()
    {
        long[] calls = [0, 0];
        List<SolveProgress> steps = [];
        SplitProblem problem = new(
            Scalar.Term((_, y) => 0 * calls[0]++ - y * y),
            Scalar.Term((t, _) => 0 * calls[1]++ + Math.Cos(t))
        );

        SolveStatistics statistics = problem
            .Solve([1], 0, 2, new() { Progress = new OnStep(steps.Add), InitialStep = 2 })
            .Statistics;

        statistics.AcceptedSteps.Should().Be(steps.Count);
        statistics.RejectedSteps.Should().BePositive();
        statistics.Terms.Select(term => term.Evaluations).Should().Equal(calls);
        steps.Sum(step => step.StepSize).Should().BeApproximately(2, 1e-13);
        steps.Select(step => step.Fraction).ShouldBeNear(steps.Select(step => step.Time / 2), 1e-15);
    }

    [Fact]
    public void A_rejected_step_leaves_no_trace_in_a_steppers_history()
    {
        var problem = Scalar.Problem(Split.CommutingShares, (_, y) => -y);
        Solution solution = problem.Solve(new ElapsedTimeMethod(), [1], 0, 1, new() { InitialStep = 1 });

        solution.Statistics.RejectedSteps.Should().BePositive();
        solution.FinalState.ShouldBeNear([Math.Exp(-1)], 1e-3);
    }

    /// <summary>
    /// Forward Euler for y′ = −y, which fails unless its history is the time that has really been stepped over.
    /// </summary>
    private sealed class ElapsedTimeMethod : Stepper, IMethod
    {
        private readonly double[] _elapsed = [0];

        public override int Order => 1;

        public override Span<double> History => _elapsed;

        public Stepper CreateStepper(StepperContext context) => this;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            _elapsed[0].Should().BeApproximately(t, 1e-12);
            (_elapsed[0], next[0]) = (_elapsed[0] + h, y[0] - h * y[0]);
            return true;
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_change_by_the_hook_is_not_taken_for_a_slope(string method)
    {
        ISplitOperator still = SplitOperator.Create(1, (_, _, _) => { });
        var options = new SolveOptions { Steps = 20, AfterStep = (t, _, y) => y[0] += Math.Abs(t - 1) < 1e-9 ? 1 : 0 };
        new SplitProblem(still, still)
            .Solve(AllMethods.Get(method), [0], 0, 2, options)
            .FinalState[0]
            .Should()
            .BeApproximately(1, 1e-12);
    }

    [Theory]
    [InlineData("SDC")]
    [InlineData("SDC, Gauss, GMRES")]
    [InlineData("HundsdorferVerwer")]
    [InlineData("ExtrapolatedDouglas")]
    public void An_approximation_that_would_hold_the_solution_still_fails_the_run(string method)
    {
        SplitProblem frozen = Decay.Preconditioned((_, _, jacobian) => jacobian[0, 0] = -1e9);
        FluentActions
            .Invoking(() => frozen.Solve(AllMethods.Get(method), [1], 0, 1))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*100 times as stiff*closer approximation*");
        Decay
            .Preconditioned((_, _, jacobian) => jacobian[0, 0] = -20)
            .Solve(AllMethods.Get(method), [1], 0, 1)
            .FinalState[0]
            .Should()
            .BeApproximately(Decay.Solve([1], 0, 1).FinalState[0], 1e-3);
    }
}
