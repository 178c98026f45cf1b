using Splitting.Pde;

namespace Splitting.Tests.Integration;

public class LimitTests
{
    // Component 2 oscillates fast, by the second term, while the others drift.
    private static readonly ISplitOperator[] Terms =
    [
        SplitOperator.Create(4, (_, y, dydt) => (dydt[0], dydt[1], dydt[2], dydt[3]) = (1, -0.1 * y[1], 9 * (1 - y[2]), 30)),
        SplitOperator.Create(4, (t, y, dydt) => dydt[2] = y[2] * 900 * Math.Cos(1000 * t)),
    ];

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_step_limit_names_what_holds_the_run_back_and_lets_it_go_on(string method)
    {
        var integrator = new Integrator(new(Terms), AllMethods.Get(method), [1, 1, 1, 1], 0, new() { StepLimit = 40 });

        IntegrationException failure = integrator
            .Invoking(run => run.AdvanceTo(1e3))
            .Should()
            .Throw<IntegrationException>()
            .Which;
        long steps = integrator.Statistics.AcceptedSteps + integrator.Statistics.RejectedSteps;
        integrator.Invoking(run => run.AdvanceTo(1e3)).Should().Throw<IntegrationException>();

        failure
            .Message.Should()
            .Match("The run reached its StepLimit of 40*limited by component 2, whose rate comes mostly from term 1*");
        (failure.ReachedLimit, steps).Should().Be((true, 40));
        integrator.Time.Should().BeGreaterThan(failure.Time);
    }

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void A_least_step_stops_a_blow_up_early(string method, Split split)
    {
        SplitProblem problem = Scalar.Problem(split, (_, y) => y * y);
        var options = new SolveOptions { RelativeTolerance = 1e-4, MinStep = 1e-5 };

        IntegrationException failure = FluentActions
            .Invoking(() => problem.Solve(AllMethods.Get(method), [1], 0, 2, options))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*below its MinStep of 1E-05*component 0*")
            .Which;

        failure.Time.Should().BeApproximately(1, 0.05);
        failure.LastState[0].Should().BeLessThan(1e8);
        failure.ReachedLimit.Should().BeFalse();
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_time_limit_ends_a_run_that_would_take_for_ever(string method)
    {
        IntegrationException failure = FluentActions
            .Invoking(() =>
                new SplitProblem(Terms).Solve(
                    AllMethods.Get(method),
                    [1, 1, 1, 1],
                    0,
                    1e6,
                    new() { TimeLimit = TimeSpan.FromMilliseconds(5) }
                )
            )
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("The run reached its TimeLimit*")
            .Which;

        failure.ReachedLimit.Should().BeTrue();
        failure.LastState[0].Should().BeApproximately(1 + failure.Time, 1e-6);
    }

    [Fact]
    public void A_lone_term_keeps_its_progress_and_names_its_fastest_cell()
    {
        var forced = Kinetics.Define(2, (t, y, rate) =>
            (rate[0], rate[1]) = (1, Expr.Parameter("w") * Expr.Cos(Expr.Parameter("w") * t))
        );
        var problem = new SplitProblem(new Reaction(3, forced).WithParameter("w", [1, 1000, 1]));

        IntegrationException failure = FluentActions
            .Invoking(() => problem.Solve([1, 1, 1, 2, 2, 2], 0, 10, new() { StepLimit = 5000 }))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*StepLimit of 5000*species 1 in cell 1*")
            .Which;

        failure.Time.Should().BeGreaterThan(0.05);
        failure.LastState[4].Should().BeApproximately(2 + Math.Sin(1000 * failure.Time), 1e-4);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void A_blow_up_is_blamed_on_its_component(string method)
    {
        var problem = new SplitProblem(Terms[0], SplitOperator.Create(4, (_, y, dydt) => dydt[2] = 20 * y[2] * y[2]));

        FluentActions
            .Invoking(() => problem.Solve(AllMethods.Get(method), [1, 1, 1, 1], 0, 2, Numbers.Tolerance(1e-3)))
            .Should()
            .Throw<IntegrationException>()
            .Which.Message.Should()
            .Contain("component 2")
            .And.ContainEquivalentOf("term 1");
    }
}
