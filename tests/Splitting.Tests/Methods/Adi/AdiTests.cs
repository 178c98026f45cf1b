using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Methods;

public class AdiTests
{
    // From a scan of the closed-form factor by an independent implementation.
    [Theory]
    [InlineData(1, false, new[] { 1.0, 1, 1, 1, 1, 1, 1, 1, 1 })]
    [InlineData(2, false, new[] { 0, 0, 0.5, 0.88, 0.96, 0.99, 1, 1, 1 })]
    [InlineData(3, false, new[] { 0, 0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5 })]
    [InlineData(1, true, new[] { 0.18, 0.73, 1, 0.82, 0.69, 0.64, 0.60, 0.50, 0.43 })]
    [InlineData(2, true, new[] { 0, 0, 0.5, 0.67, 0.69, 0.64, 0.60, 0.50, 0.43 })]
    [InlineData(3, true, new[] { 0, 0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.43 })]
    public void Hundsdorfer_Verwer_has_its_known_wedges(int stiffTerms, bool withExplicit, double[] wedges) =>
        AdiWedges
            .Thetas.AsParallel()
            .AsOrdered()
            .Select(theta => AdiWedges.Of(theta, stiffTerms, withExplicit))
            .ShouldBeNear(wedges, 0.02);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Douglas_is_stable_in_the_wedge_of_pi_over_twice_one_less_than_the_terms(int terms) =>
        new StabilityFunction(new Douglas { Theta = terms == 3 ? 0.5 : 1 })
            .WedgeAngle(terms)
            .Should()
            .BeApproximately(Math.PI / (2 * (terms - 1)), 0.02);

    [Fact]
    public void Any_positive_theta_is_accepted() =>
        AdiReferenceTests
            .Problem("nonlinear")
            .LimitingOrder(new HundsdorferVerwer { Theta = 1 + Math.Sqrt(2) / 2 })
            .Should()
            .BeApproximately(2, 0.1);

    [Fact]
    public void A_stiff_steady_state_on_a_grid_is_kept_to_rounding()
    {
        // x² + y² is balanced by a source in the reaction, and second differences are exact for it.
        var grid = new CartesianGrid(Axis.Interior(0, 1, 30), Axis.Interior(0, 1, 20));
        Diffusion diffusion = Enum.GetValues<GridSide>()[..4]
            .Aggregate(new Diffusion(grid, 1), (d, side) => d.WithBoundary(side, Boundary.Dirichlet(Bowl)));
        var reaction = new Reaction(
            grid,
            Kinetics.Define(1, (_, u, rate) => rate[0] = 1e4 * (Expr.X * Expr.X + Expr.Y * Expr.Y - u[0]) - 4)
        );
        IMethod[] methods =
        [
            new Douglas { Damping = DampingStart.Douglas },
            new HundsdorferVerwer { Linearized = true },
            new ModifiedCraigSneyd(),
            new AdiBdf2(),
            new ExtrapolatedDouglas(),
        ];

        foreach (IMethod method in methods)
        {
            new SplitProblem([reaction, .. diffusion.ByAxis()])
                .Solve(method, grid.CreateState(Bowl), 0, 1, new() { Steps = 10 })
                .FinalState.ShouldBeNear(grid.CreateState(Bowl), 1e-12);
        }

        static double Bowl(GridPoint p) => p.X * p.X + p.Y * p.Y;
    }

    [Theory]
    [InlineData(DampingStart.None, 1.8e-1)]
    [InlineData(DampingStart.Douglas, 2.6e-2)]
    [InlineData(DampingStart.SplitEuler, 3.9e-4)]
    public void Only_split_Euler_damps_a_corner_and_adaptive_steps_are_not_fooled_by_it(DampingStart damping, double error)
    {
        var grid = new CartesianGrid(Axis.Interior(0, 1, 99), Axis.Interior(0, 1, 99));
        var diffusion = new Diffusion(grid, 1);
        double[] square = grid.CreateState(p => Math.Max(Math.Abs(p.X - 0.5), Math.Abs(p.Y - 0.5)) < 0.205 ? 1 : 0);
        double[] exact = new SplitProblem(diffusion).Solve(square, 0, 0.02).FinalState;

        (Error(new() { Steps = 10 }) / error).Should().BeApproximately(1, 0.03);
        Error(
                new()
                {
                    RelativeTolerance = 1e-4,
                    AbsoluteTolerance = 1e-4,
                    InitialStep = 0.01,
                }
            )
            .Should()
            .BeLessThan(2e-3);

        double Error(SolveOptions options) =>
            Numbers.Distance(
                new SplitProblem(diffusion.ByAxis())
                    .Solve(new Douglas { Damping = damping }, square, 0, 0.02, options)
                    .FinalState,
                exact
            );
    }

    [Theory]
    [InlineData(DampingStart.None, false)]
    [InlineData(DampingStart.Douglas, true)]
    [InlineData(DampingStart.SplitEuler, true)]
    public void With_a_damping_start_a_puts_gamma_has_one_peak(DampingStart damping, bool isSmooth)
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 3, 601));
        var blackScholes = new AxisTerm(
            grid,
            0,
            a: Coefficient.Of(p => 0.02 * p.X * p.X),
            b: Coefficient.Of(p => 0.05 * p.X),
            c: -0.05
        );

        double[] put = new SplitProblem(blackScholes)
            .Solve(new Douglas { Damping = damping }, grid.CreateState(p => Math.Max(1 - p.X, 0)), 0, 0.25, new() { Steps = 25 })
            .FinalState;

        double[] gamma = [.. Enumerable.Range(140, 120).Select(i => put[i - 1] - 2 * put[i] + put[i + 1])];
        (Enumerable.Range(1, 118).Count(i => gamma[i] > gamma[i - 1] && gamma[i] > gamma[i + 1]) == 1).Should().Be(isSmooth);
    }

    [Theory]
    [InlineData(true, 1.0 / 36 / 36)]
    [InlineData(false, 1.0 / 36 * -2 / 3)]
    public void Damping_can_be_repeated_after_a_breakpoint(bool repeats, double expected) =>
        new SplitProblem(Scalar.Term((_, y) => -10 * y))
            .Solve(
                new Douglas { Damping = DampingStart.SplitEuler, DampAfterBreakpoints = repeats },
                [1],
                0,
                2,
                Numbers.Exactly(2) with
                {
                    Breakpoints = [1],
                }
            )
            .FinalState.ShouldBeNear([expected], 1e-14);

    [Fact]
    public void The_BDF2_scheme_keeps_its_order_on_uneven_steps()
    {
        SplitCase problem = AdiReferenceTests.Problem("nonlinear");

        Math.Log2(Error(100) / Error(200)).Should().BeApproximately(2, 0.1);

        double Error(int steps)
        {
            var integrator = new Integrator(new(problem.Parts), new AdiBdf2(), problem.Start, problem.T0, Numbers.Exactly(1));
            for (int i = 1; i <= steps; i++)
                integrator.AdvanceTo(problem.T0 + (i - 0.5 * (i % 2)) / steps);
            return Numbers.Distance(integrator.State.ToArray(), problem.Exact);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Extrapolation_has_the_order_of_its_columns(int columns)
    {
        SplitCase problem = AdiReferenceTests.Problem("nonlinear");

        (problem with { Parts = [problem.Parts[0].AsExplicit(), .. problem.Parts[1..]] })
            .LimitingOrder(new ExtrapolatedDouglas { Columns = columns })
            .Should()
            .BeApproximately(columns, 0.07 * columns);
    }

    [Fact]
    public void Extrapolation_raises_its_order_as_the_tolerance_tightens()
    {
        SplitCase problem = AdiReferenceTests.Problem("nonlinear");
        Solution loose = problem.Solve(new ExtrapolatedDouglas(), Numbers.Tolerance(1e-3)),
            tight = problem.Solve(new ExtrapolatedDouglas(), Numbers.Tolerance(1e-10));

        tight.FinalState.ShouldBeNear(problem.Exact, 1e-9);
        tight.Statistics.AcceptedSteps.Should().BeLessThan(40);
        SolvesEachStep(tight).Should().BeGreaterThan(2 * SolvesEachStep(loose));

        static double SolvesEachStep(Solution run) => (double)run.Statistics.Terms[0].LinearSolves / run.Statistics.AcceptedSteps;
    }

    [Fact]
    public void Heat_on_128_cubed_points_runs_within_20_state_vectors()
    {
        var grid = new CartesianGrid([.. Enumerable.Repeat(Axis.Uniform(0, 1, 128), 3)]);
        double[] mode = grid.CreateState(p => double.CosPi(p.X) * double.CosPi(p.Y) * double.CosPi(p.Z)),
            end = null;

        long bytes = Numbers.BytesAllocatedBy(() =>
            end = new SplitProblem(new Diffusion(grid, 1).ByAxis())
                .Solve(new HundsdorferVerwer(), mode, 0, 0.003, new() { RelativeTolerance = 1e-4, InitialStep = 0.002 })
                .FinalState
        );

        (bytes / (8.0 * grid.PointCount)).Should().BeLessThan(20);
        end.ShouldBeNear(mode.Select(u => u * Math.Exp(-0.009 * Math.PI * Math.PI)), 1e-4);
    }

    [Fact]
    public void Heston_prices_match_the_analytic_call_and_the_published_American_put()
    {
        (HestonCase call, HestonCase put) = (HestonCase.EuropeanCall(), HestonCase.AmericanPut());

        Prices(call, isCall: true, 100).Zip(call.Prices, (a, b) => a / b).ShouldBeNear([1, 1, 1, 1, 1], 1e-4);
        Prices(put, isCall: false, 1000).ShouldBeNear(put.Prices, 1e-4);

        static IEnumerable<double> Prices(HestonCase option, bool isCall, int steps)
        {
            CartesianGrid grid = option.Model.Mesh(option.Variance, 300, 150);
            double[] prices = option.Model.Price(grid, isCall, isAmerican: !isCall, new() { Steps = steps });
            return option.Spots.Select(spot => grid.Interpolate(prices, new(spot, option.Variance, 0)));
        }
    }

    [Fact]
    public void Extrapolation_costs_the_stability_that_the_manual_says()
    {
        new StabilityFunction(new Richardson(new Douglas())).Evaluate(-1e9).Real.Should().BeApproximately(5.0 / 3, 1e-5);
        Worst(columns: 5).Should().BeLessThanOrEqualTo(1);
        Worst(columns: 6).Should().BeApproximately(1.06, 0.01);

        static double Worst(int columns) =>
            Enumerable
                .Range(0, 100)
                .Select(k => -Math.Pow(1.15, k))
                .Max(z => new StabilityFunction(new ExtrapolatedDouglas { Columns = columns }).Evaluate(z, z).Magnitude);
    }
}
