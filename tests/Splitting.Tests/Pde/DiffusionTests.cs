using CsCheck;
using Splitting.Pde;

namespace Splitting.Tests.Pde;

public class DiffusionTests
{
    private static readonly Gen<Axis> AnyAxis = Gen.Select(Gen.Int[0, 4], Gen.Int[2, 21], (kind, n) => kind switch
        {
            0 => Axis.Uniform(0, 1, n),
            1 => Axis.Periodic(0, 1, n),
            2 => Axis.Interior(0, 1, n - 1),
            3 => Stretched(n),
            _ => Stretched(n).WithoutUpperEnd(),
        });

    private static readonly Gen<Diffusion> AnyDiffusion = Gen.Select(AnyAxis.Array[1, 3], Gen.Bool, (axes, varies) =>
    {
        var diffusion = new Diffusion(new CartesianGrid(axes), 0.3, 0, 1);
        if (!axes[0].IsPeriodic)
            diffusion = diffusion.WithBoundary(GridSide.XLower, species: 2, Boundary.Robin(2, p => 1 + p.Y));
        return varies ? diffusion.WithCoefficient(0, p => 0.1 + p.X * p.Y + p.Z + p.X) : diffusion;
    });

    [Theory]
    [InlineData(5000, 1, 1)]
    [InlineData(37, 5, 1)]
    [InlineData(2100, 3, 2)]
    [InlineData(9, 11, 30)]
    public void It_is_the_textbook_Laplacian_with_mirrored_joined_and_zero_ends(int nx, int ny, int nz)
    {
        Axis[] axes = [Axis.Uniform(0, nx - 1, nx), Axis.Periodic(0, 2 * ny, Math.Max(ny, 2)), Axis.Interior(0, nz + 1, nz)];
        var grid = new CartesianGrid(
            axes[
                ..(
                    ny == 1 ? 1
                    : nz == 1 ? 2
                    : 3
                )
            ]
        );
        double[] u = Numbers.Random(grid.PointCount, 1);

        new Diffusion(grid, 3)
            .Slope(0, u)
            .ShouldBeNear(u.Select((_, at) => 3 * Laplacian(at % nx, at / nx % ny, at / nx / ny)), 1e-13);

        double At(int i, int j, int k) =>
            k < 0 || k == nz ? 0 : u[(k * ny + (j + ny) % ny) * nx + (i == nx ? nx - 2 : Math.Abs(i))];

        double Laplacian(int i, int j, int k) =>
            At(i - 1, j, k)
            + At(i + 1, j, k)
            - 2 * At(i, j, k)
            + (At(i, j - 1, k) + At(i, j + 1, k) - 2 * At(i, j, k)) / 4
            + (nz == 1 ? 0 : At(i, j, k - 1) + At(i, j, k + 1) - 2 * At(i, j, k));
    }

    [Fact]
    public void The_axes_sum_to_the_whole() =>
        AnyDiffusion
            .Seeded(209)
            .Sample(
                diffusion =>
                {
                    double[] u = Numbers.Random(diffusion.Dimension, 1);
                    double[][] parts = [.. diffusion.ByAxis().Select(axis => axis.Slope(0, u))];
                    diffusion.Slope(0, u).ShouldBeNear(u.Select((_, i) => parts.Sum(part => part[i])), 1e-10);
                },
                iter: 60,
                threads: 1
            );

    [Fact]
    public void Implicit_solves_satisfy_their_equation_for_each_axis_and_for_all() =>
        AnyDiffusion
            .Seeded(210)
            .Sample(
                diffusion =>
                {
                    foreach (ISplitOperator term in diffusion.ByAxis().Append(diffusion))
                    {
                        double[] exact = Numbers.Random(term.Dimension, 1),
                            y = new double[term.Dimension];
                        double[] b = [.. exact.Zip(term.Slope(0, exact), (u, slope) => u - 0.1 * slope)];

                        Runs.TermOf(term).TrySolve(0, 0.1, b, y).Should().BeTrue();
                        y.ShouldBeNear(exact, 1e-10);
                    }
                },
                iter: 60,
                threads: 1
            );

    [Fact]
    public void Its_own_flow_agrees_with_an_explicit_method() =>
        AnyDiffusion
            .Seeded(211)
            .Sample(
                diffusion =>
                {
                    double[] own = Numbers.Random(diffusion.Dimension, 1),
                        general = [.. own],
                        source = Numbers.Random(own.Length, 2);

                    Runs.TermOf(diffusion).TryAdvance(0, 0.02, own, source).Should().BeTrue();
                    Runs.TermOf(diffusion.AsExplicit()).TryAdvance(0, 0.02, general, source).Should().BeTrue();
                    own.ShouldBeNear(general, 1e-9);
                },
                iter: 30,
                threads: 1
            );

    [Theory]
    [InlineData(1, 1e-7)]
    [InlineData(1, 1e-2)]
    [InlineData(1, 0.5)]
    [InlineData(2, 0.5)]
    public void Fourier_modes_decay_at_their_discrete_rates_over_short_and_long_times(int dimensions, double time)
    {
        const int N = 200;
        var grid = new CartesianGrid([.. new[] { Axis.Uniform(0, 1, N + 1), Axis.Uniform(0, 1, 3) }.Take(dimensions)]);

        new SplitProblem(new Diffusion(grid, 1))
            .Solve(Modes(0), 0, time, Numbers.Tolerance(1e-8))
            .FinalState.ShouldBeNear(Modes(time), 1e-8);

        double[] Modes(double t) =>
            grid.CreateState(p =>
                new[] { 0, 1, 30, N }.Sum(k =>
                    double.CosPi(k * p.X) * Math.Exp(-t * Math.Pow(2 * N * double.SinPi(k / 2.0 / N), 2))
                )
            );
    }

    [Fact]
    public void Running_on_to_a_distant_steady_state_costs_little()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 41), Axis.Uniform(0, 1, 41));

        Solution solution = new SplitProblem(new Diffusion(grid, 1)).Solve(grid.CreateState(p => p.X), 0, 1e6);

        solution.FinalState.ShouldBeNear(grid.CreateState(_ => 0.5), 1e-6);
        solution.Statistics.Terms[0].Evaluations.Should().BeLessThan(5000);
    }

    [Fact]
    public void With_closed_walls_it_conserves_mass_and_a_zero_coefficient_moves_nothing()
    {
        Axis x = Stretched(30);
        var grid = new CartesianGrid(x, Axis.Periodic(0, 1, 7));
        Diffusion diffusion = new Diffusion(grid, 1, 0).WithCoefficient(0, p => p.X < 0.5 ? 1 + p.Y : 0.01);
        double[] start = Numbers.Random(diffusion.Dimension, 1, 0, 1);

        double[] end = new SplitProblem(diffusion).Solve(start, 0, 0.1, Numbers.Tolerance(1e-3)).FinalState;

        Mass(end).Should().BeApproximately(Mass(start), 1e-12);
        grid.Species(end, 1).Should().Equal(grid.Species(start, 1));

        double Mass(double[] state) =>
            grid.Species(state, 0)
                .Select((u, at) => u * (x.Points[Math.Min(at % 30 + 1, 29)] - x.Points[Math.Max(at % 30 - 1, 0)]))
                .Sum();
    }

    [Theory]
    [InlineData("Dirichlet", false)]
    [InlineData("Flux", true)]
    [InlineData("Flux", false)]
    [InlineData("Robin", true)]
    [InlineData("Robin", false)]
    public void Boundary_data_that_vary_in_time_and_space_converge_at_second_order(string kind, bool endsArePoints)
    {
        Math.Log2(Error(16) / Error(32)).Should().BeApproximately(2, 0.2);

        // u = (1 + x)² + 6t + eᵗ⁺ʸ solves uₜ = ((1 + x)·uₓ)ₓ + ((1 + x)·u_y)_y less a source that is given as a second term.
        double Error(int n)
        {
            Axis axis = endsArePoints ? Stretched(n + 1) : Stretched(n + 1).WithoutLowerEnd().WithoutUpperEnd();
            var grid = new CartesianGrid(axis, axis);
            Diffusion diffusion = new Diffusion(grid, 0).WithCoefficient(0, p => 1 + p.X);
            foreach (GridSide side in new[] { GridSide.XLower, GridSide.XUpper, GridSide.YLower, GridSide.YUpper })
            {
                diffusion = diffusion.WithBoundary(
                    side,
                    kind switch
                    {
                        "Dirichlet" => Boundary.Dirichlet(Exact),
                        "Flux" => Boundary.Flux((t, p) => Inflow(side, t, p)),
                        _ => Boundary.Robin(3, (t, p) => Exact(t, p) + Inflow(side, t, p) / 3),
                    }
                );
            }

            var rest = new Reaction(
                grid,
                Kinetics.Define(1, (t, _, rate) => rate[0] = 2 - 4 * Expr.X - Expr.X * Expr.Exp(t + Expr.Y))
            );
            ISplitOperator whole = SplitOperator.Create(grid.PointCount, (t, u, dudt) =>
            {
                diffusion.Evaluate(t, u, dudt);
                System.Numerics.Tensors.TensorPrimitives.Add(dudt, rest.Slope(t, u.ToArray()), dudt);
            });
            double[] end = new SplitProblem(whole)
                .Solve(grid.CreateState(p => Exact(0, p)), 0, 0.1, Numbers.Tolerance(1e-7))
                .FinalState;
            return Numbers.Distance(end, grid.CreateState(p => Exact(0.1, p)));
        }

        static double Exact(double t, GridPoint p) => (1 + p.X) * (1 + p.X) + 6 * t + Math.Exp(t + p.Y);

        static double Inflow(GridSide side, double t, GridPoint p) =>
            (side is GridSide.XLower or GridSide.YLower ? -1 : 1)
            * (1 + p.X)
            * (side <= GridSide.XUpper ? 2 * (1 + p.X) : Math.Exp(t + p.Y));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Its_own_flow_follows_boundary_data_that_change_in_time(int dimensions)
    {
        // Second differences are exact for u = x² + 2t, here with one Dirichlet end and one closed.
        var grid = new CartesianGrid([
            .. new[] { Axis.Uniform(0, 1, 41).WithoutUpperEnd(), Axis.Periodic(0, 1, 4) }.Take(dimensions),
        ]);
        Diffusion diffusion = new Diffusion(grid, 1).WithBoundary(
            GridSide.XUpper,
            Boundary.Dirichlet((t, p) => p.X * p.X + 2 * t)
        );

        new SplitProblem(diffusion)
            .Solve(grid.CreateState(p => p.X * p.X + 2), 1, 3)
            .FinalState.ShouldBeNear(grid.CreateState(p => p.X * p.X + 6), 1e-6);
    }

    private static Axis Stretched(int n) =>
        Axis.FromPoints(Enumerable.Range(0, n).Select(i => Math.Sinh(i / (n - 1.0)) / Math.Sinh(1)));
}
