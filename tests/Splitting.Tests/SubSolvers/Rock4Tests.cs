using Splitting.Pde;
using Splitting.SubSolvers;
using static Splitting.Tests.SubSolvers.Manufactured;

namespace Splitting.Tests.SubSolvers;

public class Rock4Tests
{
    [Theory]
    [InlineData(5, 5.998)]
    [InlineData(10, 32.45)]
    [InlineData(20, 138.4)]
    [InlineData(50, 879.9)]
    [InlineData(100, 3538)]
    public void The_stability_interval_is_within_one_percent_of_Abdulles(int stages, double published) =>
        (RockTableau.With(stages).Polynomial.Interval / published).Should().BeApproximately(1, 0.01);

    [Fact]
    public void Every_tableau_in_use_is_stable_where_it_is_used_and_reaches_034_s_squared_from_20_stages()
    {
        for (double interval = 1; interval < 8000; interval *= 1.05)
        {
            RockTableau tableau = RockTableau.Covering(interval);
            int stages = tableau.Times.Length;
            tableau.Polynomial.Interval.Should().BeGreaterThan(Math.Max(interval, stages >= 20 ? 0.34 * stages * stages : 0));

            double[] rates = [.. Enumerable.Range(1, 400).Select(k => -tableau.Polynomial.Interval * k / 400)];
            Step(Diagonal(rates), tableau, 0, 1, [.. rates.Select(_ => 1)]).Max(Math.Abs).Should().BeLessThan(1);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(13)]
    [InlineData(100)]
    public void Any_stage_count_has_order_four(int stages)
    {
        Math.Log2(Error(32) / Error(64)).Should().BeApproximately(4, 0.2);

        double Error(int steps) =>
            Numbers.Distance(
                Enumerable
                    .Range(0, steps)
                    .Aggregate(Exact(0), (y, i) => Step(Forced, RockTableau.With(stages), (double)i / steps, 1.0 / steps, y)),
                Exact(1)
            );
    }

    [Fact]
    public void Round_off_at_100_stages_grows_by_the_finishing_polynomial_and_no_more()
    {
        // The smoothest mode of a diffusion whose roughest mode is at the end of the stability interval.
        RockTableau tableau = RockTableau.With(100);
        var grid = new CartesianGrid(Axis.Uniform(0, 1000, 1001));
        double length = tableau.Polynomial.Interval,
            decay = Math.Exp(-length * Math.Pow(double.SinPi(0.5 / 1000), 2));
        double[] mode = grid.CreateState(p => double.CosPi(p.X / 1000));

        double error = Numbers.Distance(Step(new Diffusion(grid, length / 4), tableau, 0, 1, mode), mode.Select(u => decay * u));

        (error / tableau.Polynomial.Quartic(-length) / 2.2e-16)
            .Should()
            .BeInRange(0.1, 10, "the recurrence leaves a few ulps to be multiplied");
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-7)]
    [InlineData(1e-11)]
    public void The_solver_limits_its_stages_so_that_round_off_stays_below_the_tolerance(double tolerance)
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 200, 201));
        double[] mode = grid.CreateState(p => 2 + double.CosPi(p.X / 200));
        double decay = Math.Exp(-4e4 * Math.Pow(double.SinPi(0.5 / 200), 2));

        Solution solution = new SplitProblem(new Diffusion(grid, 1).WithSubSolver(SubSolver.Rock4)).Solve(
            mode,
            0,
            1e4,
            Numbers.Tolerance(tolerance)
        );

        solution.FinalState.ShouldBeNear(mode.Select(u => 2 + decay * (u - 2)), tolerance);
        solution.Statistics.Terms[0].Should().Match<TermStatistics>(s => s.RejectedSubSteps <= s.SubSteps / 10);
        solution
            .Statistics.Terms[0]
            .Evaluations.Should()
            .BeLessThan(24_000, "that is a third of what Dormand–Prince needs to stay stable");
    }

    private static ISplitOperator Diagonal(double[] rates) =>
        SplitOperator.Create(rates.Length, (_, y, dydt) => System.Numerics.Tensors.TensorPrimitives.Multiply(rates, y, dydt));

    private static double[] Step(ISplitOperator op, RockTableau tableau, double t, double h, double[] y)
    {
        Term term = Runs.TermOf(op);
        var next = new double[y.Length];
        new Rock4Scheme(term).Attempt(new FlowPoint(term, t, y, op.Slope(t, y), [], h), h, tableau, next);
        return next;
    }
}
