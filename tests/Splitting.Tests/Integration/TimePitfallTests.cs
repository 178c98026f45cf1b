namespace Splitting.Tests.Integration;

/// <summary>Ways in which time-keeping has gone wrong in other solvers, under every method and split.</summary>
public class TimePitfallTests
{
    private const double Tolerance = 1e-7;
    private static readonly SolveOptions Tight = Numbers.Tolerance(Tolerance);

    public static TheoryData<string, Split> Cases => AllMethods.WithEverySplit;

    [Theory]
    [MemberData(nameof(Cases))]
    public void An_empty_interval_takes_no_steps_and_fills_its_outputs(string method, Split split)
    {
        foreach (
            SolveOptions options in new SolveOptions[]
            {
                new(),
                new() { Steps = 4 },
                new() { StepSize = 0.1 },
            }
        )
        {
            Solution solution = Decay(split).Solve(AllMethods.Get(method), [3], 0, 0, options with { OutputTimes = [0, 0, 0] });

            solution.Times.Should().Equal(0, 0, 0);
            new[] { solution[0][0], solution[2][0], solution.FinalState[0] }.Should().Equal(3, 3, 3);
            solution.Statistics.AcceptedSteps.Should().Be(0);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_remainder_of_a_few_ulps_counts_as_arrived(string method, Split split)
    {
        foreach ((double first, double second) in new[] { (0.3, 0.1 + 0.2), (0.1 + 0.2, 0.3) })
        {
            foreach (
                SolveOptions options in new SolveOptions[]
                {
                    new(),
                    new() { Steps = 3 },
                }
            )
            {
                var integrator = new Integrator(Decay(split), AllMethods.Get(method), [1], 0, options);
                integrator.AdvanceTo(first);
                long steps = integrator.Statistics.AcceptedSteps;
                integrator.AdvanceTo(second);

                (integrator.Time, integrator.Statistics.AcceptedSteps).Should().Be((second, steps));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Fixed_steps_have_no_extra_or_missing_last_step(string method, Split split)
    {
        foreach ((double size, long steps) in new[] { (1.0 / 65, 65), (0.1, 10), (0.3, 4), (1.0 / 49, 49), (7, 1) })
        {
            var integrator = new Integrator(
                Scalar.Problem(split, (_, _) => 1),
                AllMethods.Get(method),
                [0],
                0,
                new() { StepSize = size }
            );
            integrator.AdvanceTo(1);

            (integrator.Time, integrator.Statistics.AcceptedSteps).Should().Be((1, steps));
            integrator.State[0].Should().BeApproximately(1, split == Split.NotCommuting ? Math.Min(size, 0.5) : 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_end_point_is_not_lost(string method, Split split)
    {
        double[] times = [.. Enumerable.Range(0, 6).Select(k => 0.2 * k)];
        Solution solution = Decay(split).Solve(AllMethods.Get(method), [1], 0, 1, Tight with { OutputTimes = times });

        solution.Times.Should().Equal(times);
        times
            .Select((_, k) => solution[k][0])
            .ShouldBeNear(times.Select(t => Math.Exp(-t)), AllMethods.Accuracy(method, Tolerance));
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_term_is_called_outside_the_interval(string method, Split split)
    {
        foreach (
            (double t0, double t1, double rate) in new[] { (0.1, 0.7, 1), (0.7, 0.1, 1), (0.1, 0.7, 1e3), (0.3, 0.3 + 1e-9, 1) }
        )
        {
            foreach (
                SolveOptions options in new[]
                {
                    Numbers.Tolerance(1e-4),
                    new() { Steps = 7 },
                    new() { InitialStep = 10 },
                }
            )
            {
                (double least, double greatest) = (double.MaxValue, double.MinValue);
                SplitProblem problem = Scalar.Problem(split, (t, y) =>
                {
                    (least, greatest) = (Math.Min(least, t), Math.Max(greatest, t));
                    return rate * (Math.Sin(t) - y);
                });

                // Fixed steps far beyond a fast time scale may fail, but they too must stay inside.
                Record
                    .Exception(() => problem.Solve(AllMethods.Get(method), [1], t0, t1, options))
                    ?.Should()
                    .BeOfType<IntegrationException>();

                new[] { least, greatest }.Should().OnlyContain(t => t >= Math.Min(t0, t1) && t <= Math.Max(t0, t1));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Large_times_lose_no_accuracy(string method, Split split) =>
        Decay(split)
            .Solve(AllMethods.Get(method), [1], 1e9, 1e9 + 1, Tight)
            .FinalState.ShouldBeNear([Math.Exp(-1)], AllMethods.Accuracy(method, Tolerance));

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_backward_run_sees_true_times(string method, Split split)
    {
        List<SolveProgress> steps = [];
        SolveOptions options = Tight with { OutputTimes = [1, 0.5, 0], Progress = new OnStep(steps.Add) };

        Solution solution = Scalar.Problem(split, (t, y) => 2 * t * y).Solve(AllMethods.Get(method), [1], 1, 0, options);

        new[] { solution[1][0], solution[2][0] }.ShouldBeNear(
            [Math.Exp(-0.75), Math.Exp(-1)],
            AllMethods.Accuracy(method, Tolerance)
        );
        steps.Should().BeInDescendingOrder(step => step.Time).And.OnlyContain(step => step.StepSize < 0);
        (steps[^1].Time, steps[^1].Fraction).Should().Be((0, 1));
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Stage_times_integrate_a_polynomial_below_the_order_exactly(string method)
    {
        int p = AllMethods.Order(method);
        ISplitOperator power = Scalar.Term((t, _) => Math.Pow(t, p - 1)),
            rest = Scalar.Term((_, _) => 0);
        SplitProblem[] problems =
        [
            new(power, rest),
            new(rest, power),
            new(power.AsExplicit(), rest),
            new(rest, power.AsExplicit()),
        ];

        foreach (SplitProblem problem in problems)
        {
            // A scheme with a starting step, or with forward Euler for explicit terms, is not exact, but keeps its order.
            int order = AllMethods.Get(method).CreateStepper(Runs.ContextOf(problem.Terms, 1e-6)).Order;
            if (order == p && AllMethods.Get(method) is not (AdiBdf2 or AdiMethod { Damping: not DampingStart.None }))
                Error(3).Should().BeLessThan(1e-11);
            else
                Error(64).Should().BeLessThan(Error(32) / Math.Pow(2, order - 0.1) + 1e-11);

            double Error(int steps) =>
                Math.Abs(
                    problem.Solve(AllMethods.Get(method), [0], 1, 2, Numbers.Exactly(steps)).FinalState[0]
                        - (Math.Pow(2, p) - 1) / p
                );
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_short_pulse_is_found_whichever_way_its_ends_are_written(string method, Split split)
    {
        double exact = Math.Exp(-2) + 20 * (Math.Exp(-0.95) - Math.Exp(-1));
        foreach (
            SolveOptions options in new[]
            {
                Tight,
                new SolveOptions { Steps = 2001 },
            }
        )
        {
            double open = Solve(t => t is > 1 and < 1.05),
                closed = Solve(t => t is >= 1 and <= 1.05);

            open.Should()
                .Be(closed)
                .And.BeApproximately(exact, options.Steps is null ? AllMethods.Accuracy(method, Tolerance) : 2e-3);

            double Solve(Func<double, bool> on) =>
                Scalar
                    .Problem(split, (t, y) => -y + (on(t) ? 20 : 0))
                    .Solve(AllMethods.Get(method), [1], 0, 2, options with { Breakpoints = [1.05, 2, 1, 0, 1, 9] })
                    .FinalState[0];
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Changing_the_callers_arrays_changes_no_result(string method, Split split)
    {
        double[] start = [1],
            times = [0.5, 1],
            breakpoints = [0.7],
            tolerances = [1e-9];
        var options = new SolveOptions
        {
            OutputTimes = times,
            Breakpoints = breakpoints,
            AbsoluteTolerances = tolerances,
        };
        Solution calm = Decay(split).Solve(AllMethods.Get(method), start, 0, 1, options);
        start.Should().Equal(1);

        var vandal = new OnStep(_ => start[0] = times[0] = times[1] = breakpoints[0] = tolerances[0] = double.NaN);
        Solution disturbed = Decay(split).Solve(AllMethods.Get(method), start, 0, 1, options with { Progress = vandal });
        disturbed.FinalState[0] = double.NaN;

        disturbed.Times.Should().Equal(0.5, 1);
        (disturbed[0][0], disturbed[1][0]).Should().Be((calm[0][0], calm[1][0]));
    }

    private static SplitProblem Decay(Split split) => Scalar.Problem(split, (_, y) => -y);
}
