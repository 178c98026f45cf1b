using Splitting.Pde;

namespace Splitting.Tests.Integration;

public class NonNegativityTests
{
    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void A_value_that_would_run_away_below_zero_stays_above_it(string method, Split split)
    {
        double least = 1;
        var options = new SolveOptions
        {
            AbsoluteTolerance = 1e-4,
            NonNegative = true,
            AfterStep = (_, _, y) => least = Math.Min(least, y[0]),
        };

        Solution solution = Scalar.Problem(split, (_, y) => -1e6 * y * y).Solve(AllMethods.Get(method), [1], 0, 1, options);

        least.Should().BeGreaterThanOrEqualTo(0);
        solution.FinalState[0].Should().BeInRange(0, 1e-4);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void A_cell_does_not_step_across_the_pole_below_zero(bool traced, bool radau)
    {
        // The uptake stops at zero, but goes on at the same rate beyond the pole.
        Kinetics uptake = traced
            ? Kinetics.Define(2, (_, y, rate) => (rate[0], rate[1]) = (-y[0] / (1e-9 + y[0]), y[0] / (1e-9 + y[0])))
            : Kinetics.FromDelegate(2, (_, _, y, rate) => (rate[0], rate[1]) = (-y[0] / (1e-9 + y[0]), y[0] / (1e-9 + y[0])));
        var problem = new SplitProblem(new Reaction(40, uptake).WithSubSolver(radau ? SubSolver.Radau5 : SubSolver.Automatic));
        double[] stock = Numbers.Random(40, 1, 0.5, 1),
            start = [.. stock, .. new double[40]];

        Solution free = problem.Solve(start, 0, 2, new() { RelativeTolerance = 1e-3 });
        Solution kept = problem.Solve(start, 0, 2, new() { RelativeTolerance = 1e-3, NonNegative = true });

        free.FinalState.Min().Should().BeLessThan(-0.5);
        kept.FinalState.ShouldBeNear([.. new double[40], .. stock], 1e-8);
        kept.FinalState.Min().Should().BeGreaterThanOrEqualTo(0);
        kept.Statistics.RejectedSteps.Should().Be(0);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Forward), MemberType = typeof(AllMethods))]
    public void A_front_spreads_into_zeros_and_keeps_its_mass(string method)
    {
        var grid = new CartesianGrid(Axis.Periodic(0, 1, 40));
        var exchange = Kinetics.Define(2, (_, y, rate) => (rate[0], rate[1]) = (-300 * y[0], 300 * y[0]));
        var problem = new SplitProblem(new Reaction(grid, exchange), new Diffusion(grid, 0.01, 0.002));
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-2,
            AbsoluteTolerance = 1e-4,
            NonNegative = true,
            OutputTimes = [.. Enumerable.Range(0, 201).Select(k => k / 1000.0)],
        };

        Solution solution = problem.Solve(
            AllMethods.Get(method),
            grid.CreateState(p => p.X < 0.1 ? 1 : 0, _ => 0),
            0,
            0.2,
            options
        );

        solution.ToMatrix().Enumerate().Min().Should().BeGreaterThanOrEqualTo(0);
        solution.FinalState.Sum().Should().BeApproximately(4, 1e-3);
        solution.Statistics.AcceptedSteps.Should().BeLessThan(3000);
    }

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void Equations_that_turn_negative_fail_there_rather_than_being_clipped(string method, Split split) =>
        FluentActions
            .Invoking(() =>
                Scalar.Problem(split, (_, _) => -1).Solve(AllMethods.Get(method), [1], 0, 2, new() { NonNegative = true })
            )
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("*component 0*negative*")
            .Which.Time.Should()
            .BeApproximately(1, 1e-2);

    [Fact]
    public void Only_the_listed_components_are_held()
    {
        var problem = new SplitProblem(SplitOperator.Create(2, (_, y, dydt) => (dydt[0], dydt[1]) = (-1, -1e3 * y[1])));

        double[] end = problem.Solve(new Bdf(), [-1, 1], 0, 2, new() { NonNegativeComponents = [1] }).FinalState;

        end[0].Should().BeApproximately(-3, 1e-9);
        end[1].Should().BeInRange(0, 1e-9);
    }

    [Fact]
    public void A_fixed_step_that_turns_negative_fails() =>
        FluentActions
            .Invoking(() =>
                Scalar
                    .Problem(Split.OneTerm, (_, y) => -9 * y)
                    .Solve(new Douglas(), [1], 0, 1, new() { Steps = 1, NonNegative = true })
            )
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("The step gave a negative value for component 0*take more steps*");
}
