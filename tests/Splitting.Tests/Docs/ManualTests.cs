using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;

namespace Splitting.Tests.Docs;

/// <summary>The examples of the manual's reference pages, each with a check of its result.</summary>
public class ManualTests
{
    [Fact]
    public void The_first_example_sends_a_pulse_along_the_line()
    {
        // begin-snippet: first-example
        const double eps = 1e-2, mu = 1e-5, f = 1.6, q = 2e-3;
        var grid = new CartesianGrid(Axis.Uniform(0, 1, points: 1001));
        var kinetics = Kinetics.Define(species: 3, (t, y, rate) =>
        {
            var (a, b, c) = (y[0], y[1], y[2]);
            rate[0] = (-q * a - a * b + f * c) / mu;
            rate[1] = (q * a - a * b + b * (1 - b)) / eps;
            rate[2] = b - c;
        });
        var problem = new SplitProblem(new Reaction(grid, kinetics), new Diffusion(grid, 2.5e-3, 2.5e-3, 1.5e-3));
        double[] y0 = grid.CreateState(p => 20, p => p.X < 0.05 ? 0.8 : q, p => 0.05);

        Solution solution = problem.Solve(y0, t0: 0, t1: 1);
        ArraySegment<double> wave = grid.Species(solution.FinalState, species: 1);
        // end-snippet

        wave.Max().Should().BeInRange(0.8, 1);
        grid.PointAt(wave.ToList().IndexOf(wave.Max())).X.Should().BeInRange(0.3, 0.8);
    }

    [Fact]
    public void Solving()
    {
        // begin-snippet: solve
        var problem = new SplitProblem(
            SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = -1000 * (y[0] - Math.Cos(t))),
            SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = -y[0] * y[0]));
        Solution solution = problem.Solve([1], t0: 0, t1: 2, new SolveOptions { OutputTimes = [0.5, 1, 2] });
        double atOne = solution[1][0];
        // end-snippet

        // begin-snippet: time-loop
        var integrator = new Integrator(problem, new Strang(), y0: [1], t0: 0);
        for (int frame = 1; frame <= 10; frame++) integrator.AdvanceTo(0.1 * frame);
        double now = integrator.State[0];
        integrator.Reset(t: 0, y: [2]);
        // end-snippet

        new[] { atOne, now }.ShouldBeNear([0.54085, 0.54085], 1e-4);
        integrator.State[0].Should().Be(2);
    }

    [Fact]
    public void Bdf_follows_the_relaxation_oscillation()
    {
        // begin-snippet: bdf
        var vanDerPol = new SplitProblem(
            SplitOperator.Create(dimension: 2, (t, y, dydt) => (dydt[0], dydt[1]) = (y[1], 1000 * (1 - y[0] * y[0]) * y[1] - y[0])));
        Solution solution = vanDerPol.Solve(new Bdf(), [2, 0], t0: 0, t1: 2000);
        // end-snippet

        // From the Test Set for IVP Solvers.
        solution.FinalState[0].Should().BeApproximately(1.706167732170483, 1e-4);
    }

    [Fact]
    public void Output()
    {
        using var scratch = new ScratchFolder();
        string folder = scratch[""];
        // begin-snippet: output
        var spring = new SplitProblem(SplitOperator.Create(dimension: 2, (t, y, dydt) => (dydt[0], dydt[1]) = (y[1], -y[0])));
        Solution solution = spring.Solve([0, 1], t0: 0, t1: 10, new SolveOptions { OutputTimes = [0, 5, 10], DenseOutput = true });
        double[] positions = solution.Component(0), early = solution.At(0.123);
        solution.WriteCsv(Path.Combine(folder, "spring.csv"), "position", "speed");
        // end-snippet

        // begin-snippet: vtk-series
        var grid = new CartesianGrid(Axis.Uniform(0, 1, points: 40), Axis.Uniform(0, 1, points: 30));
        var series = new VtkSeries(Path.Combine(folder, "heat.pvd"), grid, "temperature");
        new SplitProblem(new Diffusion(grid, 0.1)).Solve(
            grid.CreateState(p => p.X * p.Y), t0: 0, t1: 1, new SolveOptions { OutputTimes = [0, 0.5, 1], Observer = series.Write });
        // end-snippet

        positions.Append(early[0]).ShouldBeNear([0, Math.Sin(5), Math.Sin(10), Math.Sin(0.123)], 1e-5);
        scratch.Files.Should().Equal("heat.pvd", "heat_00000.vtr", "heat_00001.vtr", "heat_00002.vtr", "spring.csv");
    }

    [Fact]
    public void Events()
    {
        // begin-snippet: events
        var ball = new SplitProblem(SplitOperator.Create(dimension: 2, (t, y, dydt) => (dydt[0], dydt[1]) = (y[1], -9.81)));
        var bounce = new StateEvent((t, y) => y[0]) { Direction = EventDirection.Falling, Action = (t, y) => y[1] *= -0.8 };
        var top = new StateEvent((t, y) => y[1]) { Direction = EventDirection.Falling, IsTerminal = true };
        Solution solution = ball.Solve([1, 0], t0: 0, t1: 10, new SolveOptions { Events = [bounce, top] });
        double firstBounce = solution.Events[0].Time, end = solution.FinalTime;
        // end-snippet

        new[] { firstBounce, end }.ShouldBeNear([Math.Sqrt(2 / 9.81), 1.8 * Math.Sqrt(2 / 9.81)], 1e-6);
    }

    [Fact]
    public void Checkpoints()
    {
        using var scratch = new ScratchFolder();
        string folder = scratch[""];
        // begin-snippet: checkpoints
        var problem = new SplitProblem(SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = -y[0] * y[0]));
        var options = new SolveOptions { RelativeTolerance = 1e-8 };
        string path = Path.Combine(folder, "run.checkpoint");
        Integrator run = File.Exists(path) ? Integrator.Load(path, problem, new Bdf(), options) : new(problem, new Bdf(), [1], t0: 0, options);
        while (run.Time < 10)
        {
            run.AdvanceTo(run.Time + 1);
            run.Save(path);
        }
        // end-snippet

        Integrator.Load(path, problem, new Bdf(), options).State[0].Should().BeApproximately(1.0 / 11, 1e-7);
    }

    [Fact]
    public void Terms()
    {
        // begin-snippet: terms
        ISplitOperator pendulum = SplitOperator.Create(
            dimension: 2,
            rhs: (t, y, dydt) => (dydt[0], dydt[1]) = (y[1], -Math.Sin(y[0])),
            jacobian: (t, y, j) => (j[0, 1], j[1, 0]) = (1, -Math.Cos(y[0])));

        Matrix<double> friction = Matrix<double>.Build.DenseOfDiagonalArray([0, -0.1]);
        ISplitOperator driven = SplitOperator.Linear(friction, forcing: (t, g) => g[1] = Math.Cos(t));
        // end-snippet

        // begin-snippet: exact-flow
        ISplitOperator decay = SplitOperator.Create(dimension: 2, (t, y, dydt) => (dydt[0], dydt[1]) = (-y[0], 0))
            .WithFlow((t, h, y) => y[0] *= Math.Exp(-h));
        var problem = new SplitProblem(pendulum.WithSubSolver(SubSolver.Rosenbrock), driven, decay);
        // end-snippet

        // begin-snippet: nesting
        ISplitOperator fast = SplitOperator.Sum(pendulum, driven).WithSubSolver(SubSolver.FromMethod(new Strang(), steps: 10));
        var nested = new SplitProblem(decay, fast);
        // end-snippet

        ISplitOperator whole = SplitOperator.Create(
            2, (t, y, dydt) => (dydt[0], dydt[1]) = (y[1] - y[0], Math.Cos(t) - Math.Sin(y[0]) - 0.1 * y[1]));
        problem.Solve([1, 0], 0, 1).FinalState.ShouldBeNear(new SplitProblem(whole).Solve([1, 0], 0, 1).FinalState, 1e-4);
        nested.Solve([1, 0], 0, 1).FinalState.ShouldBeNear(problem.Solve([1, 0], 0, 1).FinalState, 1e-4);
    }

    [Fact]
    public void Choosing_a_method()
    {
        // begin-snippet: stiff-term
        IMethod secondOrder = new Richardson(new SourceSplitting { StiffTerm = 0 });
        IMethod reversed = new Strang().InOrder(1, 0);
        // end-snippet

        // begin-snippet: splitting-table
        var ruth = new SplittingTable(order: 3, [7.0 / 24, 2.0 / 3], [3.0 / 4, -2.0 / 3], [-1.0 / 24, 1]);
        // end-snippet

        SplitCase rotation = SplittingCases.Problem("damped_rotation");
        new[] { secondOrder, reversed, ruth }.Select(method => rotation.ObservedOrder(method, 32)).ShouldBeNear([2, 2, 3], 0.1);
    }

    [Fact]
    public void Analysis()
    {
        // begin-snippet: convergence
        var problem = new SplitProblem(
            SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = y[0]),
            SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = -y[0] * y[0]));
        var known = new StudyOptions { Exact = t => [1 / (1 + 9 * Math.Exp(-t))] };

        ConvergenceResult study = Study.Convergence(problem, new Strang(), [0.1], t0: 0, t1: 2, steps: [10, 20, 40, 80], known);
        string table = study.ToMarkdown();
        // end-snippet

        // begin-snippet: work-precision
        WorkPrecisionResult work = Study.WorkPrecision(problem, new Strang(), [0.1], t0: 0, t1: 2, tolerances: [1e-3, 1e-6, 1e-9], known);
        // end-snippet

        // begin-snippet: stability
        var stability = new StabilityFunction(new SourceSplitting());
        Complex factor = stability.Evaluate(-1, -100);
        StabilityRegion region = stability.Region(z => [z, -100], lowerLeft: new(-10, -5), upperRight: new(2, 5));
        // end-snippet

        study.Order.Should().BeApproximately(2, 0.05);
        table.Should().Contain("Fitted order: 2.0");
        work.Points[^1].Error.Should().BeLessThan(work.Points[0].Error / 100);
        factor.Real.Should().BeApproximately((Math.Exp(-1) - 1) / 100, 1e-15);
        region.IsStable(row: 50, column: 0).Should().BeTrue();
    }

    [Fact]
    public void A_method_of_your_own()
    {
        Scalar.Problem(Split.NotCommuting, (_, y) => -y).Solve(new SplitBackwardEuler(), [1], 0, 1).FinalState
            .ShouldBeNear([1 / Math.E], 1e-3);
    }

    [Fact]
    public void Diffusion()
    {
        // begin-snippet: diffusion
        var grid = new CartesianGrid(Axis.Uniform(0, 1, points: 41).WithoutLowerEnd(), Axis.Periodic(0, 1, points: 20));
        Diffusion diffusion = new Diffusion(grid, 0.1, 0)
            .WithCoefficient(species: 0, p => p.X < 0.5 ? 0.1 : 0.01)
            .WithBoundary(GridSide.XLower, species: 0, Boundary.Dirichlet((t, p) => Math.Sin(t) * Math.Cos(2 * Math.PI * p.Y)))
            .WithBoundary(GridSide.XUpper, species: 0, Boundary.Robin(transfer: 5, ambient: 1));
        Solution solution = new SplitProblem(diffusion).Solve(grid.CreateState(p => 0, p => p.X), t0: 0, t1: 1);
        // end-snippet

        grid.Species(solution.FinalState, 0).Max().Should().BeInRange(0.9, 1);
        grid.Species(solution.FinalState, 1).Should().Equal(grid.CreateState(p => p.X));
    }

    [Fact]
    public void Differences()
    {
        // begin-snippet: derivatives
        var line = new CartesianGrid(Axis.Interior(0, 1, points: 99).WithExtraEndPoints());
        Derivative slope = Derivative.First(line, order: 6), curvature = Derivative.Second(line, order: 6);
        ISplitOperator burgers = SplitOperator.Create(line.PointCount, (t, u, dudt) =>
        {
            Span<double> ux = stackalloc double[u.Length];
            slope.Apply(u, ux, lower: [1], upper: [0]);
            curvature.Apply(u, dudt, lower: [1], upper: [0]);
            for (int i = 0; i < u.Length; i++) dudt[i] = 0.05 * dudt[i] - u[i] * ux[i];
        });
        // end-snippet

        double[] steady = new SplitProblem(burgers).Solve(line.CreateState(p => 1 - p.X), 0, 20).FinalState;
        steady.ShouldBeNear(line.CreateState(p => Math.Tanh(10 * (1 - p.X))), 1e-5);
    }

    [Fact]
    public void Spectral_deferred_correction()
    {
        // begin-snippet: sdc
        var problem = new SplitProblem(
            SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = -1e6 * (y[0] - Math.Cos(t))),
            SplitOperator.Create(dimension: 1, (t, y, dydt) => dydt[0] = -Math.Sin(t)).AsExplicit());
        Solution adaptive = problem.Solve(new SpectralDeferredCorrection(), [1], t0: 0, t1: 1);

        var paper = SpectralDeferredCorrection.Classic(Quadrature.RadauRight(4), corrections: 3) with { Starter = SdcStarter.Sbdf(4) };
        Solution fixedSteps = problem.Solve(paper, [1], t0: 0, t1: 1, new SolveOptions { Steps = 10 });
        // end-snippet

        // begin-snippet: preconditioned
        var grid = new CartesianGrid(Axis.Interior(0, 1, points: 39).WithExtraEndPoints());
        Derivative accurate = Derivative.Second(grid, order: 8), cheap = Derivative.Second(grid, order: 2);
        SplitProblem heat = new SplitProblem(accurate.AsTerm(0.1))
            .Preconditioned((t, y, jacobian) => cheap.AddTo(jacobian, rate: 0, species: 0, scale: 0.2));
        double[] y0 = grid.CreateState(p => Math.Sin(Math.PI * p.X));
        Solution solution = heat.Solve(SpectralDeferredCorrection.Classic(Quadrature.RadauRight(4), 6), y0, 0, 1, new SolveOptions { Steps = 20 });
        // end-snippet

        new[] { adaptive, fixedSteps }.Select(run => run.FinalState[0]).ShouldBeNear([Math.Cos(1), Math.Cos(1)], 1e-8);
        solution.FinalState.ShouldBeNear(y0.Select(u => u * Math.Exp(-0.1 * Math.PI * Math.PI)), 1e-8);
    }

    [Fact]
    public void Stand_ins()
    {
        // begin-snippet: stand-in
        var grid = new CartesianGrid(Axis.Uniform(0, 1, points: 41));
        ISplitOperator diffusion = Derivative.Second(grid, order: 4, mirrored: true).AsTerm(0.01).WithStandIn(new Diffusion(grid, 0.01));
        var problem = new SplitProblem(new Reaction(grid, Kinetics.Define(1, (t, y, rate) => rate[0] = -y[0])), diffusion);
        double[] y0 = grid.CreateState(p => Math.Cos(2 * Math.PI * p.X));
        Solution solution = problem.Solve(new DeferredCorrectionSplitting(), y0, t0: 0, t1: 1);
        // end-snippet

        solution.FinalState.ShouldBeNear(y0.Select(u => u * Math.Exp(-1 - 0.04 * Math.PI * Math.PI)), 2e-6);
    }

    [Fact]
    public void Adi()
    {
        // begin-snippet: adi
        var grid = new CartesianGrid(Axis.Interior(0, 1, points: 63), Axis.Interior(0, 1, points: 63));
        var problem = new SplitProblem(new Diffusion(grid, 1).ByAxis());
        double[] y0 = grid.CreateState(p => Math.Sin(Math.PI * p.X) * Math.Sin(Math.PI * p.Y));
        Solution solution = problem.Solve(new HundsdorferVerwer(), y0, t0: 0, t1: 0.1, new SolveOptions { Steps = 50 });
        // end-snippet

        solution.FinalState.ShouldBeNear(y0.Select(u => u * Math.Exp(-0.2 * Math.PI * Math.PI)), 2e-4);
    }

    [Fact]
    public void Advection()
    {
        // begin-snippet: advection
        var grid = new CartesianGrid(Axis.Interior(0, 1, points: 49), Axis.Periodic(0, 1, points: 20));
        Advection wind = new Advection(grid, velocity: [1, Coefficient.Of(p => 0.2 * p.X)], AdvectionScheme.Limited)
            .WithBoundary(GridSide.XLower, Boundary.Dirichlet(1));
        Solution plume = new SplitProblem(wind.AsExplicit())
            .Solve(new HundsdorferVerwer(), grid.CreateState(p => 0), t0: 0, t1: 0.5, new SolveOptions { Steps = 100 });
        // end-snippet

        plume.FinalState.Min().Should().BeGreaterThanOrEqualTo(0);
        grid.Interpolate(plume.FinalState, new(0.1, 0.5, 0)).Should().BeApproximately(1, 1e-3);
    }

    [Fact]
    public void An_American_put()
    {
        // begin-snippet: american-put
        const double strike = 100, rate = 0.05, volatility = 0.2;
        var spots = new CartesianGrid(Axis.Stretched(0, 4 * strike, points: 300, center: strike, width: 20));
        AxisTerm blackScholes = new AxisTerm(
                spots, axis: 0, a: Coefficient.Of(p => volatility * volatility * p.X * p.X / 2), b: Coefficient.Of(p => rate * p.X), c: -rate)
            .WithBoundary(GridSide.XUpper, Boundary.ZeroCurvature);
        double[] payoff = spots.CreateState(p => Math.Max(strike - p.X, 0));

        double[] values = new SplitProblem(blackScholes).Solve(
            new Douglas { Damping = DampingStart.SplitEuler }, payoff, t0: 0, t1: 1,
            new SolveOptions { Steps = 500, AfterStep = (t, h, u) => TensorPrimitives.Max(u, payoff, u) }).FinalState;
        double price = spots.Interpolate(values, new(100, 0, 0)), delta = spots.Interpolate(values, new(100, 0, 0), dx: 1);
        // end-snippet

        price.Should().BeApproximately(6.0903, 5e-3);
        delta.Should().BeApproximately(-0.411, 1e-3);
    }

    [Fact]
    public void Galerkin_elements()
    {
        // begin-snippet: galerkin
        var grid = new CartesianGrid(Axis.Uniform(0, 1, points: 201).WithoutLowerEnd());
        Galerkin porous = new Galerkin(grid, species: 1, (x, t, u, ux, flux, source) => flux[0] = Expr.Max(u[0], 0) * ux[0])
            .WithBoundary(GridSide.XLower, Boundary.Dirichlet((t, p) => t))
            .WithLumpedMass();
        Solution solution = new SplitProblem(porous)
            .Solve(new StepDoubling(), grid.CreateState(p => 0), t0: 0, t1: 0.5, new SolveOptions { AbsoluteTolerance = 1e-5 });
        // end-snippet

        solution.FinalState.ShouldBeNear(grid.CreateState(p => Math.Max(0.5 - p.X, 0)), 2e-3);
    }

    [Fact]
    public void A_mass_matrix()
    {
        // begin-snippet: mass-matrix
        Matrix<double> mass = Matrix<double>.Build.SparseOfRowArrays([4, 1, 0], [1, 4, 1], [0, 1, 4]) / 24;
        Matrix<double> stiffness = Matrix<double>.Build.SparseOfRowArrays([2, -1, 0], [-1, 2, -1], [0, -1, 2]) * 4;
        SplitProblem heat = new SplitProblem(SplitOperator.Linear(-stiffness)).WithMass(mass);
        // end-snippet

        double rate = 96 * (2 - Math.Sqrt(2)) / (4 + Math.Sqrt(2));
        heat.Solve([1, Math.Sqrt(2), 1], 0, 0.1).FinalState[0].Should().BeApproximately(Math.Exp(-0.1 * rate), 1e-5);
    }

    [Fact]
    public void Rate_laws()
    {
        // begin-snippet: rate-law
        var kinetics = Kinetics.Define(species: 2, (t, y, rate) =>
        {
            Expr k = Expr.Parameter("A", defaultValue: 1e6) * Expr.Exp(-5000 / Expr.Parameter("T"));
            Expr burning = Expr.Select(y[0] > 0, k * Expr.Pow(y[0], 1.5), 0);
            (rate[0], rate[1]) = (-burning, burning);
        });
        Reaction reaction = new Reaction(cells: 3, kinetics).WithParameter("T", [300, 400, 500]);
        Solution solution = new SplitProblem(reaction).Solve([1, 1, 1, 0, 0, 0], t0: 0, t1: 1);
        // end-snippet

        solution.FinalState[..3].ShouldBeNear(new[] { 300.0, 400, 500 }.Select(t => Math.Pow(1 + 5e5 * Math.Exp(-5000 / t), -2)), 1e-6);
    }

    [Fact]
    public void Mass_action()
    {
        // begin-snippet: mass-action
        var mechanism = new MassAction("A", "B", "C");
        mechanism
            .Add(reactants: ["A"], products: ["B"], rateConstant: 0.04)
            .Add(["B", "B"], ["B", "C"], 3e7)
            .Add(["B", "C"], ["A", "C"], Expr.Parameter("k3", defaultValue: 1e4));
        var robertson = new SplitProblem(new Reaction(cells: 1, mechanism.Build()));
        // end-snippet

        robertson.Solve([1, 0, 0], 0, 40).FinalState[0].Should().BeApproximately(0.715827, 1e-6);
    }

    [Fact]
    public void A_delegate_law()
    {
        // begin-snippet: delegate-law
        double[] table = [1, 10, 100];
        var opaque = Kinetics.FromDelegate(species: 1, (t, cell, y, rate) => rate[0] = -table[cell] * y[0]);
        // end-snippet

        new SplitProblem(new Reaction(3, opaque)).Solve([1, 1, 1], 0, 1).FinalState.ShouldBeNear(table.Select(k => Math.Exp(-k)), 1e-6);
    }

    // begin-snippet: own-method
    public sealed record SplitBackwardEuler : IMethod
    {
        public Stepper CreateStepper(StepperContext context) => new Steps([.. context.Terms]);

        private sealed class Steps(Term[] terms) : Stepper
        {
            public override int Order => 1;

            public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
            {
                y.CopyTo(next);
                foreach (Term term in terms)
                {
                    if (!term.TrySolve(t + h, h, b: next, y: next)) return false;
                }

                return true;
            }
        }
    }
    // end-snippet
}
