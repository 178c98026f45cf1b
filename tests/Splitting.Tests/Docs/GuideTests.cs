using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using Splitting.Pde;

namespace Splitting.Tests.Docs;

/// <summary>The examples of the tutorial and the guides, each with a check of its result.</summary>
public class GuideTests
{
    [Fact]
    public void The_tutorial_follows_Fishers_front()
    {
        using var scratch = new ScratchFolder();
        string folder = scratch[""];

        // begin-snippet: tutorial-problem
        var grid = new CartesianGrid(Axis.Uniform(0, 100, points: 1001));
        var growth = Kinetics.Define(species: 1, (t, u, rate) => rate[0] = u[0] * (1 - u[0]));
        var problem = new SplitProblem(new Reaction(grid, growth), new Diffusion(grid, 1));
        // end-snippet

        // begin-snippet: tutorial-solve
        static double Front(double x) => Math.Pow(1 + Math.Exp((x - 20) / Math.Sqrt(6)), -2);
        double[] start = grid.CreateState(p => Front(p.X));
        var options = new SolveOptions { OutputTimes = [0, 5, 10, 15] };
        Solution solution = problem.Solve(start, t0: 0, t1: 15, options);
        // end-snippet

        // begin-snippet: tutorial-check
        double[] tighter = problem.Solve(start, t0: 0, t1: 15, options with { RelativeTolerance = 1e-8 }).FinalState;
        double[] exact = grid.CreateState(p => Front(p.X - 15 * 5 / Math.Sqrt(6)));
        double timeError = tighter.Zip(solution.FinalState, (a, b) => Math.Abs(a - b)).Max();
        double gridError = tighter.Zip(exact, (a, b) => Math.Abs(a - b)).Max();
        // end-snippet

        // begin-snippet: tutorial-plot
        var plot = new ScottPlot.Plot();
        for (int k = 0; k < solution.Times.Length; k++)
            plot.Add.ScatterLine(grid.Axes[0].Points, solution[k]).LegendText = $"t = {solution.Times[k]}";
        plot.XLabel("x");
        plot.YLabel("u");
        plot.SavePng(Path.Combine(folder, "front.png"), 700, 350);
        // end-snippet

        timeError.Should().BeLessThan(1e-4);
        gridError.Should().BeInRange(1e-4, 2e-3);
        scratch.Files.Should().Equal("front.png");
    }

    [Fact]
    public void A_host_code_alternates_its_transport_with_the_chemistry()
    {
        // begin-snippet: host-chemistry
        const int cells = 100;
        var decay = Kinetics.Define(species: 2, (t, y, rate) => (rate[0], rate[1]) = (-1e3 * y[0], 1e3 * y[0] - y[1]));
        double[] state = [.. Enumerable.Repeat(1.0, cells), .. Enumerable.Repeat(0.0, cells)];
        var chemistry = new Integrator(new SplitProblem(new Reaction(cells, decay)), new Strang(), state, t0: 0);
        for (int step = 1; step <= 10; step++)
        {
            Transport(state, dt: 0.1);
            chemistry.Resume(chemistry.Time, state);
            chemistry.AdvanceTo(0.1 * step);
            chemistry.State.CopyTo(state);
        }
        // end-snippet

        state[cells..].Should().AllSatisfy(y => y.Should().BeApproximately(Math.Exp(-3) * 1e3 / 999, 1e-6));

        static void Transport(double[] values, double dt) =>
            System.Numerics.Tensors.TensorPrimitives.Multiply(values, Math.Exp(-2 * dt), values);
    }

    [Fact]
    public void Doses_add_up_as_Batemans_functions_do()
    {
        // begin-snippet: doses
        var body = new SplitProblem(
            SplitOperator.Create(dimension: 2, (t, y, dydt) => (dydt[0], dydt[1]) = (-50 * y[0], 50 * y[0] - 0.1 * y[1]))
        );
        double[] laterDoses = [12, 24, 36];
        StateEvent[] doses =
        [
            .. laterDoses.Select(time => new StateEvent((t, y) => t - time) { Action = (t, y) => y[0] += 100 }),
        ];
        Solution solution = body.Solve([100, 0], t0: 0, t1: 48, new SolveOptions { Events = doses });
        // end-snippet

        solution
            .FinalState[1]
            .Should()
            .BeApproximately(laterDoses.Append(0).Sum(time => 100 * 50 / 49.9 * Math.Exp(-0.1 * (48 - time))), 1e-4);
        solution.Statistics.Terms[0].Evaluations.Should().BeLessThan(20_000);
        solution
            .Statistics.ToString()
            .Should()
            .ContainAll($"{solution.Statistics.AcceptedSteps} steps", $"{solution.Statistics.Terms[0].Evaluations} evaluations");
    }

    [Fact]
    public void A_tubular_reactor_reaches_its_steady_profile()
    {
        // begin-snippet: reactor
        var tube = new CartesianGrid(Axis.Uniform(0, 10, points: 201).WithoutLowerEnd());
        Boundary feed = Boundary.Dirichlet(1);
        var reactor = new SplitProblem(
            new Reaction(tube, Kinetics.Define(species: 1, (t, c, rate) => rate[0] = -0.5 * c[0])),
            new Diffusion(tube, 0.1).WithBoundary(GridSide.XLower, feed),
            new Advection(tube, velocity: [1], AdvectionScheme.Central)
                .WithBoundary(GridSide.XLower, feed)
                .WithBoundary(GridSide.XUpper, Boundary.OneSided)
        );
        double[] profile = reactor.Solve(tube.CreateState(p => 0), t0: 0, t1: 40).FinalState;
        // end-snippet

        profile[..160].ShouldBeNear(tube.CreateState(p => Math.Exp((1 - Math.Sqrt(1.2)) / 0.2 * p.X))[..160], 1e-4);
        profile[^1].Should().BeLessThan(0.01);
    }

    [Fact]
    public void A_MathNet_right_hand_side_gives_the_same_answer_here()
    {
        // begin-snippet: from-mathnet
        static Vector<double> F(double t, Vector<double> y) => Vector<double>.Build.Dense([y[1], -Math.Sin(y[0])]);
        Vector<double> before = RungeKutta.FourthOrder(Vector<double>.Build.Dense([1, 0]), 0, 5, 1001, F)[^1];

        var pendulum = SplitOperator.Create(dimension: 2, (t, y, dydt) => (dydt[0], dydt[1]) = (y[1], -Math.Sin(y[0])));
        double[] after = new SplitProblem(pendulum).Solve([1, 0], t0: 0, t1: 5).FinalState;
        // end-snippet

        after.ShouldBeNear(before, 1e-5);
    }

    [Fact]
    public void A_class_with_two_members_is_a_term()
    {
        new SplitProblem(new Ring(cells: 4, rate: 1))
            .Solve([1, 0, 1, 0], 0, 1)
            .FinalState[0]
            .Should()
            .BeApproximately((1 + Math.Exp(-2)) / 2, 1e-6);
    }

    // begin-snippet: own-term
    public sealed class Ring(int cells, double rate) : ISplitOperator
    {
        public int Dimension => cells;

        public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
        {
            for (int i = 0; i < cells; i++)
                dydt[i] = rate * (y[(i + cells - 1) % cells] - y[i]);
        }
    }
    // end-snippet
}
