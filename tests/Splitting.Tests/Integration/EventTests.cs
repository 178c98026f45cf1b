namespace Splitting.Tests.Integration;

public class EventTests
{
    private const double Gravity = 9.81;

    private static readonly SplitProblem Ball = new(
        SplitOperator.Create(2, (_, y, dydt) => dydt[0] = y[1]),
        SplitOperator.Create(2, (_, _, dydt) => dydt[1] = -Gravity)
    );

    private static readonly StateEvent Bounce = new((_, y) => y[0]) { Action = (_, y) => y[1] *= -0.8 };

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void Two_events_close_together_each_fire_once_and_in_order(string method, Split split)
    {
        foreach (int? steps in (int?[])[null, 4])
        {
            var options = new SolveOptions { Steps = steps, Events = [new((_, y) => y[0] - 0.002), new((_, y) => y[0] - 0.001)] };

            Solution solution = Scalar.Problem(split, (_, _) => 1).Solve(AllMethods.Get(method), [0], 0, 1, options);

            solution.Events.Select(e => e.Index).Should().Equal(1, 0);
            solution.Events.Select(e => e.Time).ShouldBeNear([0.001, 0.002], 1e-6);
            solution.Events.Select(e => e.State[0]).ShouldBeNear([0.001, 0.002], 1e-12);
            solution.FinalTime.Should().Be(1);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void Several_roots_in_one_step_are_all_found(string method, Split split)
    {
        SplitProblem cubic = Scalar.Problem(split, (t, _) => 3 * t * t + 12 * t - 4);
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-5,
            AbsoluteTolerance = 1e-5,
            InitialStep = 12,
            Events = [new((_, y) => y[0])],
        };

        Solution solution = cubic.Solve(AllMethods.Get(method), [-120], -8, 4, options);

        solution.Events.Select(e => e.Time).ShouldBeNear([-6, -2, 2], 10 * AllMethods.Accuracy(method, 1e-5));
    }

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void A_terminal_event_before_any_output_leaves_none_and_does_not_fire_again(string method, Split split)
    {
        SplitProblem decay = Scalar.Problem(split, (_, y) => -y);
        var options = new SolveOptions { Events = [new((_, y) => y[0] - 0.5) { IsTerminal = true }], OutputTimes = [1, 2] };

        Solution stopped = decay.Solve(AllMethods.Get(method), [1], 0, 2, options);
        Solution resumed = decay.Solve(AllMethods.Get(method), stopped.FinalState, stopped.FinalTime, 2, options);

        stopped.Times.Should().BeEmpty();
        stopped
            .FinalTime.Should()
            .BeApproximately(Math.Log(2), AllMethods.Accuracy(method, 1e-6))
            .And.Be(stopped.Events.Single().Time);
        stopped.FinalState.ShouldBeNear([0.5], 1e-12);
        resumed.Events.Should().BeEmpty();
        resumed.Times.Should().Equal(1, 2);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_ball_bounces_when_the_closed_form_says_with_outputs_on_the_right_side(string method)
    {
        double first = Math.Sqrt(2 / Gravity);
        double[] bounces = [.. Enumerable.Range(0, 5).Select(k => first * (1 + 8 * (1 - Math.Pow(0.8, k))))];
        foreach (int? steps in (int?[])[null, 3000])
        {
            var options = new SolveOptions
            {
                Steps = steps,
                Events = [Bounce],
                OutputTimes = [.. Enumerable.Range(0, 28).Select(k => k / 10.0)],
            };

            Solution solution = Ball.Solve(AllMethods.Get(method), [1, 0], 0, 2.7, options);

            double allowed = AllMethods.Order(method) == 1 ? 2e-2 : 1e-4;
            solution.Events.Select(e => e.Time).ShouldBeNear(bounces, allowed);
            solution.Component(0).ShouldBeNear(solution.Times.Select(Height), 3 * allowed);
            solution.Events[0].State[1].Should().BeNegative();
        }

        double Height(double t) =>
            bounces.Count(bounce => bounce < t) is > 0 and int k
                ? (t - bounces[k - 1]) * Gravity * (first * Math.Pow(0.8, k) - (t - bounces[k - 1]) / 2)
                : 1 - Gravity * t * t / 2;
    }

    [Theory]
    [MemberData(nameof(AllMethods.Forward), MemberType = typeof(AllMethods))]
    public void An_event_on_a_stiff_component_is_located_to_the_tolerance(string method)
    {
        var problem = new SplitProblem(Scalar.Term((t, y) => -1e4 * (y - Math.Cos(t))), Scalar.Term((t, _) => -Math.Sin(t)));
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-4,
            AbsoluteTolerance = 1e-4,
            Events = [new((_, y) => y[0] - 0.5)],
        };

        Solution solution = problem.Solve(AllMethods.Get(method), [1], 0, 1.5, options);

        solution.Events.Select(e => e.Time).ShouldBeNear([Math.PI / 3], AllMethods.Accuracy(method, 1e-4));
    }

    [Fact]
    public void A_lone_term_that_would_take_one_step_shows_every_root()
    {
        var spring = new SplitProblem(SplitOperator.Create(2, (_, y, dydt) => (dydt[0], dydt[1]) = (y[1], -y[0])));

        Solution solution = spring.Solve([0, 1], 0, 100.5 * Math.PI, new() { Events = [new((_, y) => y[0])] });

        solution.Events.Select(e => e.Time / Math.PI).ShouldBeNear(Enumerable.Range(1, 100).Select(k => (double)k), 1e-5);
    }

    [Theory]
    [InlineData(EventDirection.Rising, 1, new[] { 2.0, 4 })]
    [InlineData(EventDirection.Falling, 1, new[] { 1.0, 3 })]
    [InlineData(EventDirection.Either, -1, new[] { -1.0, -2, -3, -4 })]
    [InlineData(EventDirection.Rising, -1, new[] { -1.0, -3 })]
    public void Directions_are_those_of_the_run_even_where_the_state_stands_still(
        EventDirection direction,
        int sign,
        double[] times
    ) =>
        Scalar
            .Problem(Split.CommutingShares, (_, _) => 0)
            .Solve([1], 0, 4.5 * sign, new() { Events = [new((t, _) => Math.Sin(Math.PI * t)) { Direction = direction }] })
            .Events.Select(e => e.Time)
            .ShouldBeNear(times, 1e-12);

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void One_events_action_does_not_hide_anothers_root_just_after_it(string method)
    {
        var neurons = new SplitProblem(SplitOperator.Create(2, (_, y, dydt) => (dydt[0], dydt[1]) = (2 - y[0], 2 - y[1])));
        StateEvent[] spikes =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(i => new StateEvent((_, y) => y[i] - 1)
                {
                    Direction = EventDirection.Rising,
                    Action = (_, y) => y[i] = 0,
                }),
        ];
        for (double gap = 1e-15; gap < 1e-9; gap *= 4)
        {
            Solution solution = neurons.Solve(
                AllMethods.Get(method),
                [gap, 0],
                0,
                2.4,
                new() { RelativeTolerance = 1e-3, Events = spikes }
            );

            solution.Events.CountBy(e => e.Index).Select(count => count.Value).Should().Equal(3, 3);
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_hook_or_a_resume_does_not_hide_a_root_just_beyond_a_step(string method)
    {
        var ramp = new SplitProblem(SplitOperator.Create(2, (_, _, dydt) => dydt[0] = 1));
        var options = new SolveOptions
        {
            StepSize = 0.1,
            Events = [new((_, y) => y[0] - 1) { Action = (_, y) => y[0] = 0 }],
            AfterStep = (_, _, y) => y[1]++,
        };
        var integrator = new Integrator(
            ramp,
            AllMethods.Get(method),
            [0, 0],
            0,
            new() { Events = [new((t, _) => t - 1) { IsTerminal = true }] }
        );

        for (int k = 0; k < 20 && integrator.Events.Length == 0; k++)
        {
            integrator.Resume(integrator.Time, integrator.State.ToArray());
            integrator.AdvanceTo(integrator.Time + 0.1);
        }

        integrator.Time.Should().BeApproximately(1, 1e-12);
        ramp.Solve(AllMethods.Get(method), [0, 0], 0, 10.5, options).Events.Should().HaveCount(10);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Long_steps_of_a_slow_state_do_not_stride_over_a_periodic_event(string method)
    {
        var dose = new StateEvent((t, _) => Math.Sin(Math.PI * t));
        foreach (StateEvent given in (StateEvent[])[dose, dose with { Action = (_, y) => y[0]++ }])
        {
            Scalar
                .Problem(Split.OneTerm, (_, y) => -1e-3 * y)
                .Solve(AllMethods.Get(method), [1], 0, 300.5, new() { RelativeTolerance = 1e-4, Events = [given] })
                .Events.Select(e => e.Time)
                .ShouldBeNear(Enumerable.Range(1, 300).Select(k => (double)k), 1e-9);
        }
    }

    [Fact]
    public void A_root_that_barely_dips_below_zero_is_found_twice() =>
        Scalar
            .Problem(Split.OneTerm, (_, _) => 1)
            .Solve([0], 0, 1, new() { Steps = 1, Events = [new((_, y) => Math.Pow(y[0] - 0.7, 2) - 1e-6)] })
            .Events.Select(e => e.Time)
            .ShouldBeNear([0.699, 0.701], 1e-10);

    [Fact]
    public void Events_with_the_same_root_all_act_in_the_order_listed()
    {
        StateEvent[] events =
        [
            new((t, _) => 3 * t - 1) { Action = (_, y) => y[0] += 1 },
            new((t, _) => t - 1.0 / 3) { Action = (_, y) => y[0] *= 2 },
            new((t, _) => t - 1),
        ];

        Solution solution = Scalar.Problem(Split.OneTerm, (_, _) => 0).Solve([1], 0, 1, new() { Events = events });

        solution.Events.Select(e => e.Index).Should().Equal(0, 1, 2);
        solution.FinalState.ShouldBeNear([4], 1e-13);
    }

    [Fact]
    public void An_integrator_stops_at_a_terminal_event_and_goes_on_from_it()
    {
        var integrator = new Integrator(Ball, new Bdf(), [1, 0], 0, new() { Events = [Bounce with { IsTerminal = true }] });

        integrator.AdvanceTo(1);
        (double stop, EventRecord[] events, double speed) = (integrator.Time, integrator.Events, integrator.State[1]);
        integrator.AdvanceTo(1);

        events.Single().Time.Should().Be(stop).And.BeApproximately(Math.Sqrt(2 / Gravity), 1e-6);
        speed.Should().BePositive();
        (integrator.Time, integrator.Events.Length).Should().Be((1, 0));
    }

    [Fact]
    public void Without_output_times_a_stopped_run_reports_its_two_ends()
    {
        Solution solution = Ball.Solve([1, 0], 0, 9, new() { Events = [new((_, y) => y[0]) { IsTerminal = true }] });

        solution.Times.Should().Equal(0, solution.FinalTime);
        solution[1].Should().Equal(solution.FinalState);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_ball_that_comes_to_rest_never_falls_through_the_floor(string method)
    {
        IntegrationException failure = FluentActions
            .Invoking(() =>
                Ball.Solve(
                    AllMethods.Get(method),
                    [1, 0],
                    0,
                    9,
                    new()
                    {
                        RelativeTolerance = 1e-4,
                        Events = [Bounce],
                        StepLimit = 5000,
                    }
                )
            )
            .Should()
            .Throw<IntegrationException>()
            .Which;

        // A method's error can feed the ball for ever.
        failure.Message.Should().StartWith(failure.ReachedLimit ? "The run" : "Event 0 happened ever more often");
        failure.LastState[0].Should().BeInRange(-1e-9, 1e-3);
        failure.PartialSolution.Events.Should().HaveCountGreaterThan(10);
    }

    [Theory]
    [InlineData(true, "Event 1 gave a value that is not finite*")]
    [InlineData(false, "Event 1 left a state that is not finite*")]
    public void An_event_that_gives_NaN_ends_the_run(bool inFunction, string message)
    {
        StateEvent bad = new((t, _) => inFunction && t > 0.2 ? double.NaN : t - 0.3) { Action = (_, y) => y[0] = double.NaN };

        FluentActions
            .Invoking(() => Ball.Solve([1, 0], 0, 1, new() { Events = [Bounce, bad] }))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage(message)
            .Which.LastState.Should()
            .OnlyContain(value => double.IsFinite(value));
    }
}
