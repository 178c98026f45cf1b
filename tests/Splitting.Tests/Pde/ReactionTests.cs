using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Pde;

public class ReactionTests
{
    private static readonly Kinetics Cooling = Kinetics.Define(1, (_, y, rate) => rate[0] = -Expr.Parameter("k", 1) * y[0]);

    [Fact]
    public void The_Jacobian_of_every_function_agrees_with_differences()
    {
        var reaction = new Reaction(1, Kinetics.Define(4, (t, y, rate) =>
            {
                rate[0] = Expr.Exp(y[0] * y[1]) + Expr.Log(y[2]) / y[3] - Expr.Sqrt(y[1] + t);
                rate[1] = Expr.Pow(y[0], y[2]) + Expr.Pow(y[3], 1.5) + Expr.Pow(2, y[1]) + Expr.Tanh(y[0] - y[3]);
                rate[2] = Expr.Sin(y[0]) * Expr.Cos(y[1]) + Expr.Abs(y[2] - y[3]) + 1 / (1 + Expr.Exp(y[2]));
                rate[3] = Expr.Min(y[0], y[1]) - 2 * Expr.Max(y[2], y[3]) + Expr.Select(y[0] > y[2], y[1] * y[1], y[3]);
            }));
        for (int seed = 0; seed < 20; seed++)
        {
            double[] y = Numbers.Random(4, seed, 0.2, 1.2),
                b = Numbers.Random(4, seed + 99),
                x = new double[4];
            Matrix<double> jacobian = Matrix<double>.Build.Dense(4, 4, (i, j) => (Moved(j, 1e-6)[i] - Moved(j, -1e-6)[i]) / 2e-6);
            Term term = Runs.TermOf(reaction);

            (term.TryLinearize(0.5, y) && term.TrySolveLinearized(0.05, b, x)).Should().BeTrue();

            (Vector<double>.Build.Dense(x) - 0.05 * jacobian * Vector<double>.Build.Dense(x)).ShouldBeNear(b, 1e-9);

            double[] Moved(int j, double by) => reaction.Slope(0.5, [.. y.Select((value, i) => i == j ? value + by : value)]);
        }
    }

    [Fact]
    public void Infinite_slopes_and_unused_branches_do_not_stop_a_run()
    {
        Kinetics kinetics = Kinetics.Define(4, (_, y, rate) =>
        {
            rate[0] = Expr.Select(y[0] > 0, Expr.Log(y[0]), -y[0]);
            rate[1] = -Expr.Sqrt(Expr.Max(y[1], 0));
            rate[2] = 1 / (1 + Expr.Exp(1000 * y[2])) - y[2] + 1;
            rate[3] = 1 - Expr.Pow(y[3], 0.3) * y[1];
        });

        new SplitProblem(new Reaction(1, kinetics))
            .Solve([-1, 0, 2, 0], 0, 1)
            .FinalState.ShouldBeNear([-1 / Math.E, 0, 1 + 1 / Math.E, 1], 1e-6);
    }

    [Fact]
    public void Rates_may_depend_on_time_and_position_forward_and_backward()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 9), Axis.Uniform(1, 2, 5));
        var problem = new SplitProblem(
            new Reaction(grid, Kinetics.Define(1, (t, y, rate) => rate[0] = -Expr.X * Expr.Cos(Expr.Y * t) * y[0] * y[0]))
        );

        problem.Solve(Exact(1), 1, 3, Numbers.Tolerance(1e-9)).FinalState.ShouldBeNear(Exact(3), 1e-9);
        problem.Solve(Exact(3), 3, 1, Numbers.Tolerance(1e-9)).FinalState.ShouldBeNear(Exact(1), 1e-9);

        double[] Exact(double t) => grid.CreateState(p => 1 / (2 + p.X * Math.Sin(p.Y * t) / p.Y));
    }

    [Fact]
    public void Parameters_take_new_values_without_tracing_again_or_changing_the_original()
    {
        int traces = 0;
        var grid = new CartesianGrid(Axis.Uniform(0, 3, 700));
        var reaction = new Reaction(
            grid,
            Kinetics.Define(1, (_, y, rate) => (rate[0], traces) = (-Expr.Parameter("k", 1) * y[0], traces + 1))
        );
        double[] each = Numbers.Random(700, 1, 0, 30);

        End(reaction.WithParameter("k", 2)).ShouldBeNear(each.Select(_ => Math.Exp(-2)), 1e-6);
        End(reaction.WithParameter("k", each)).ShouldBeNear(each.Select(k => Math.Exp(-k)), 1e-6);
        End(reaction.WithParameter("k", p => p.X)).ShouldBeNear(grid.CreateState(p => Math.Exp(-p.X)), 1e-6);
        End(reaction).ShouldBeNear(each.Select(_ => Math.Exp(-1)), 1e-6);
        traces.Should().Be(1);

        double[] End(Reaction term) => new SplitProblem(term).Solve(grid.CreateState(_ => 1), 0, 1).FinalState;
    }

    [Fact]
    public void One_hard_cell_does_not_shorten_the_steps_of_the_others()
    {
        Kinetics waves = Kinetics.Define(1, (t, _, rate) => rate[0] = Expr.Cos(Expr.Parameter("ω") * t));

        Steps([300, .. Enumerable.Repeat(1.0, 99)]).Should().Be(Steps([300]) + 99 * Steps([1]));

        long Steps(double[] omega) =>
            new SplitProblem(new Reaction(omega.Length, waves).WithParameter("ω", omega))
                .Solve(new double[omega.Length], 0, 1)
                .Statistics.Terms[0]
                .SubSteps;
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Sources_and_tolerances_reach_their_own_cells(bool traced)
    {
        const int Cells = 333;
        var reaction = new Reaction(Cells, traced ? Cooling : Kinetics.FromDelegate(1, (_, _, y, rate) => rate[0] = -y[0]));
        double[] source = Numbers.Random(Cells, 1),
            y = new double[Cells];
        Runs.TermOf(reaction).TryAdvance(0, 1, y, source).Should().BeTrue();
        y.ShouldBeNear(source.Select(c => c * (1 - 1 / Math.E)), 1e-10);

        var options = new SolveOptions
        {
            RelativeTolerances = [.. y.Select((_, cell) => cell % 7 == 0 ? 1e-11 : 1e-2)],
            AbsoluteTolerance = 1e-14,
        };
        double[] end = new SplitProblem(reaction).Solve([.. y.Select(_ => 1)], 0, 3, options).FinalState;
        end.Select(value => Math.Abs(value - Math.Exp(-3)) < 1e-11).Should().Equal(end.Select((_, cell) => cell % 7 == 0));
    }

    [Fact]
    public void A_delegate_gives_the_traced_answer_and_is_told_its_cell()
    {
        double[] k = [1, 1e3, 1e7];
        Kinetics opaque = Kinetics.FromDelegate(2, (t, cell, y, rate) =>
            (rate[0], rate[1]) = (k[cell] * (y[1] - y[0]), t - y[0] * y[1])
        );
        Kinetics traced = Kinetics.Define(2, (t, y, rate) =>
            (rate[0], rate[1]) = (Expr.Parameter("k") * (y[1] - y[0]), t - y[0] * y[1])
        );
        Reaction slow = new(3, opaque),
            fast = new Reaction(3, traced).WithParameter("k", k);
        double[] start = [1, 2, 3, 4, 5, 6];

        slow.Slope(1, start).ShouldBeNear(fast.Slope(1, start), 1e-8);
        new SplitProblem(slow)
            .Solve(start, 0, 2)
            .FinalState.ShouldBeNear(new SplitProblem(fast).Solve(start, 0, 2).FinalState, 1e-6);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_failure_names_the_species_and_the_cell(bool traced)
    {
        Kinetics kinetics = traced
            ? Kinetics.Define(2, (_, y, rate) => rate[1] = Expr.Sqrt(y[0]))
            : Kinetics.FromDelegate(2, (_, _, y, rate) => rate[1] = Math.Sqrt(y[0]));
        double[] start = [.. Enumerable.Range(0, 2000).Select(i => i is 417 or 900 ? -1.0 : 1.0)];

        IntegrationException failure = Assert.Throws<IntegrationException>(() =>
            new SplitProblem(new Reaction(1000, kinetics)).Solve(start, 0, 1)
        );

        failure.Message.Should().Match("Term 0 (Reaction) gave*NaN*for species 1 in cell 417 at t = 0*");
        failure.LastState.Should().Equal(start);
    }

    [Fact]
    public void A_cell_that_blows_up_is_not_stepped_over()
    {
        var problem = new SplitProblem(new Reaction(3, Kinetics.Define(1, (_, y, rate) => rate[0] = y[0] * y[0])));
        foreach (double tolerance in new[] { 1e-2, 1e-6 })
        {
            IntegrationException failure = Assert.Throws<IntegrationException>(() =>
                problem.Solve([0.1, 1, -5], 0, 2, Numbers.Tolerance(tolerance))
            );

            failure.Time.Should().BeApproximately(1, 1e-2);
            failure.Message.Should().Contain("cell 1");
        }
    }

    [Fact]
    public void A_tiny_seed_of_a_growing_mode_is_not_damped_by_a_long_first_step() =>
        new SplitProblem(new Reaction(2, Kinetics.Define(1, (_, y, rate) => rate[0] = 1e9 * y[0] * (1 - y[0]))))
            .Solve([1e-8, 0], 0, 1)
            .FinalState.ShouldBeNear([1, 0], 1e-6);

    [Fact]
    public void A_traced_pulse_is_the_same_whichever_way_its_ends_are_written()
    {
        double open = Solve(t => t > 1 & t < 1.05),
            closed = Solve(t => t >= 1 & t <= 1.05);

        open.Should().Be(closed).And.BeApproximately(0.512567, 1e-6);

        static double Solve(Func<Expr, Condition> on) =>
            new SplitProblem(new Reaction(1, Kinetics.Define(1, (t, y, rate) => rate[0] = Expr.Select(on(t), 20, 0) - y[0])))
                .Solve([1], 0, 2, new() { Breakpoints = [1, 1.05] })
                .FinalState[0];
    }

    [Fact]
    public void Mass_action_handles_orders_catalysts_yields_sources_and_formulas()
    {
        var builder = new MassAction("A", "B", "M");
        builder
            .Add(["A", "A", "M"], ["B", "M"], 2)
            .Add([], ["A"], Expr.Time)
            .AddWithYields(["B"], [("A", 0.25)], Expr.Parameter("k", 3) / (1 + builder.Concentration("M")));
        Kinetics kinetics = builder.Build();
        builder.Add(["M"], [], 1);

        new Reaction(1, kinetics).Slope(10, [3, 4, 5]).ShouldBeNear([-180 + 10 + 0.5, 90 - 2, 0], 1e-13);
    }

    [Fact]
    public void A_formula_of_a_hundred_thousand_operations_does_not_overflow_the_stack()
    {
        Kinetics kinetics = Kinetics.Define(1, (_, y, rate) =>
        {
            for (int i = 1; i <= 50_000; i++)
                rate[0] += i * y[0];
        });

        new Reaction(1, kinetics).Slope(0, [2]).Should().Equal(50_000.0 * 50_001);
    }

    [Fact]
    public void A_sparse_mechanism_keeps_a_short_tape()
    {
        Kinetics hub = Kinetics.Define(60, (_, y, rate) =>
        {
            for (int s = 1; s < 60; s++)
                (rate[0], rate[s]) = (rate[0] - y[0] * y[s], -y[0] * y[s]);
        });
        Runs.TermOf(new Reaction(cells: 1, hub)).CreateLinearizedSolver();
        new Reaction(cells: 1, Hires.Kinetics).Slope(0, new double[8]);

        hub.Kernels[("Solve", "")]
            .Tape.Code.Length.Should()
            .BeLessThan(60 * 20, "eliminating the hub first would take 60³/3 operations");
        Hires.Kinetics.Kernels[("Rates", "")].Tape.Code.Length.Should().BeLessThan(30);
    }
}
