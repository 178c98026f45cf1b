using CsCheck;
using Splitting.Pde;

namespace Splitting.Tests.Pde;

/// <summary>Advection, the general term along an axis, and the mixed derivative.</summary>
public class TransportTermTests
{
    private static readonly Gen<Axis> AnyAxis = Gen.Select(Gen.Int[0, 3], Gen.Int[5, 40], (kind, n) => kind switch
        {
            0 => Axis.Uniform(0, 1, n),
            1 => Axis.Periodic(0, 1, n),
            2 => Axis.Interior(0, 1, n),
            _ => Axis.Stretched(0, 1, n, 0.3, 0.2),
        });

    public static TheoryData<AdvectionScheme> Schemes => [.. Enum.GetValues<AdvectionScheme>()];

    [Theory]
    [InlineData(AdvectionScheme.Upwind, 1)]
    [InlineData(AdvectionScheme.Central, 2)]
    [InlineData(AdvectionScheme.ThirdOrder, 3)]
    [InlineData(AdvectionScheme.Limited, 3)]
    public void Advection_has_its_order_in_both_directions_with_ghost_data_that_move(AdvectionScheme scheme, int order)
    {
        foreach (double velocity in new[] { 0.7, -0.7 })
        {
            Math.Log2(Error(64) / Error(128)).Should().BeApproximately(order, 0.1);

            double Error(int n)
            {
                var grid = new CartesianGrid(Axis.Interior(0, 1, n - 1));
                Boundary data = Boundary.Dirichlet((t, p) => Math.Exp(p.X - velocity * t));
                double[] u = grid.CreateState(p => Math.Exp(p.X - velocity * 0.3));
                Advection advection = new Advection(grid, [velocity], scheme)
                    .WithBoundary(GridSide.XLower, data)
                    .WithBoundary(GridSide.XUpper, data);
                return Numbers.Distance(advection.Slope(0.3, u), u.Select(value => -velocity * value));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Advection_changes_the_mass_only_by_the_given_inflow(AdvectionScheme scheme)
    {
        Axis x = Axis.Stretched(0, 1, 17, 0.3, 0.2);
        var grid = new CartesianGrid(x, Axis.Periodic(0, 1, 9));
        Advection advection = new Advection(
            grid,
            [Coefficient.Of((t, p) => Math.Sin(7 * p.X + t)), Coefficient.Of(p => p.Y - p.X)],
            scheme,
            species: 2
        ).WithBoundary(GridSide.XUpper, Boundary.Flux((t, _) => t));

        double[] slope = advection.Slope(3, Numbers.Random(advection.Dimension, 1));

        slope
            .Select((rate, at) => rate * (x.Points[Math.Min(at % 17 + 1, 16)] - x.Points[Math.Max(at % 17 - 1, 0)]) / 2 / 9)
            .Sum()
            .Should()
            .BeApproximately(2 * 3, 1e-13);
    }

    [Theory]
    [InlineData(AdvectionScheme.Limited, true)]
    [InlineData(AdvectionScheme.Upwind, true)]
    [InlineData(AdvectionScheme.ThirdOrder, false)]
    public void A_block_stays_non_negative_unless_the_scheme_is_of_high_order_and_linear(
        AdvectionScheme scheme,
        bool staysPositive
    )
    {
        var grid = new CartesianGrid(Axis.Periodic(0, 1, 40), Axis.Periodic(0, 1, 40));
        var problem = new SplitProblem(new Advection(grid, [1, -0.5], scheme).AsExplicit());

        double[] end = problem
            .Solve(new HundsdorferVerwer(), grid.CreateState(p => p.X < 0.3 && p.Y < 0.3 ? 1 : 0), 0, 1, new() { Steps = 150 })
            .FinalState;

        (end.Min() >= 0 && end.Max() <= 1).Should().Be(staysPositive);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void An_open_end_lets_a_uniform_stream_out(AdvectionScheme scheme)
    {
        foreach (Axis axis in new[] { Axis.Interior(0, 1, 9), Axis.Uniform(0, 1, 9).WithoutLowerEnd() })
        {
            var grid = new CartesianGrid(axis);
            Advection advection = new Advection(grid, [2], scheme).WithBoundary(GridSide.XLower, Boundary.Dirichlet(5));
            if (axis.PointCount == 8)
                advection = advection.WithBoundary(GridSide.XUpper, Boundary.OneSided);

            advection.Slope(0, grid.CreateState(_ => 5)).ShouldBeNear(grid.CreateState(_ => 0), 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Kernels.Widths.All), MemberType = typeof(Kernels.Widths))]
    public void Line_solves_satisfy_their_equation_with_own_coefficients_five_diagonals_and_joined_ends(int width) =>
        Gen.Select(AnyAxis.Array[1, 2], Gen.Bool, Gen.Int[1, 2])
            .Seeded(289)
            .Sample(
                (axes, third, species) =>
                {
                    var grid = new CartesianGrid(third ? [.. axes, Axis.Periodic(0, 1, 5)] : axes);
                    Coefficient varying = Coefficient.Of((t, p) => Math.Cos(5 * p.X + 3 * p.Y + p.Z + t));
                    var along = new AxisTerm(
                        grid,
                        grid.Axes.Count - 1,
                        Coefficient.Of(p => 1 + p.X * p.Y),
                        varying,
                        -1,
                        varying,
                        species
                    );
                    foreach (
                        ISplitOperator op in new Advection(grid, grid.Axes.Select(_ => varying), species: species)
                            .ByAxis()
                            .Append(along)
                    )
                    {
                        Term term = Runs.TermOf(op, width: width);
                        foreach (double t in new[] { 0.5, 2 })
                        {
                            double[] exact = Numbers.Random(op.Dimension, 1),
                                y = new double[op.Dimension];
                            term.TrySolve(t, 0.02, [.. exact.Zip(op.Slope(t, exact), (u, slope) => u - 0.02 * slope)], y)
                                .Should()
                                .BeTrue();
                            y.ShouldBeNear(exact, 1e-12);
                        }
                    }
                },
                iter: 40,
                threads: 1
            );

    [Theory]
    [MemberData(nameof(Kernels.Widths.All), MemberType = typeof(Kernels.Widths))]
    public void Lines_that_share_their_matrix_act_as_if_each_had_its_own(int width) =>
        Gen.Select(AnyAxis.Array[2, 3], Gen.Int[0, 5], Gen.Bool)
            .Where((axes, _, _) => axes.Aggregate(1, (count, axis) => count * axis.PointCount) < 9000)
            .Seeded(181)
            .Sample(
                (axes, pick, advects) =>
                {
                    (var grid, int axis) = (new CartesianGrid(axes), pick % axes.Length);
                    double[] b = Numbers.Random(2 * grid.PointCount, pick),
                        x = new double[b.Length],
                        rates = new double[b.Length];
                    (Term shared, ISplitOperator own) = (
                        Runs.TermOf(With(0.7), width: width),
                        With(Coefficient.Of((_, _) => 0.7))
                    );

                    shared.Evaluate(0, b, rates);
                    (shared.TryLinearize(0, b) && shared.TrySolveLinearized(0.003, b, x)).Should().BeTrue();

                    rates.ShouldBeNear(own.Slope(0, b), 1e-10);
                    x.Zip(own.Slope(0, x), (value, rate) => value - 0.003 * rate).ShouldBeNear(b, 1e-10);
                    b[^(pick + 1)] = double.PositiveInfinity;
                    shared.TrySolveLinearized(0.003, b, x).Should().BeFalse();

                    ISplitOperator With(Coefficient speed)
                    {
                        if (advects)
                            return new Advection(grid, axes.Select(_ => speed), species: 2).ByAxis()[axis];
                        var term = new AxisTerm(
                            grid,
                            axis,
                            a: Coefficient.Of(p => 0.1 + p[axis] * p[axis]),
                            b: speed,
                            c: -1,
                            species: 2
                        );
                        return axes[axis].Gaps[0] != 0
                            ? term
                            : term.WithBoundary((GridSide)(2 * axis), Boundary.OneSided)
                                .WithBoundary((GridSide)(2 * axis + 1), Boundary.OneSided);
                    }
                },
                iter: 25,
                threads: 1
            );

    [Fact]
    public void Threads_that_solve_different_species_on_the_same_ring_do_not_disturb_each_other()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 32), Axis.Periodic(0, 1, 5));
        var op = new AxisTerm(grid, 1, 1, 0.5, -1, 0, species: 400);
        double[] exact = Numbers.Random(op.Dimension, 1),
            y = new double[op.Dimension];
        double[] b = [.. exact.Zip(op.Slope(0, exact), (u, slope) => u - 0.02 * slope)];
        Term term = Runs.TermOf(op);
        for (int repeat = 0; repeat < 20; repeat++)
        {
            term.TrySolve(0, 0.02, b, y).Should().BeTrue();
            y.ShouldBeNear(exact, 1e-12);
        }
    }

    [Theory]
    [InlineData("Dirichlet")]
    [InlineData("OneSided")]
    [InlineData("Flux")]
    [InlineData("Robin")]
    [InlineData("ZeroCurvature")]
    public void An_axis_term_is_exact_for_a_quadratic_that_meets_its_end_conditions(string kind)
    {
        Axis axis = Axis.Stretched(1, 2, 9, 1.2, 0.3);
        var grid = new CartesianGrid(
            Axis.Uniform(0, 1, 3),
            kind == "Dirichlet" ? axis.WithoutLowerEnd().WithoutUpperEnd() : axis
        );
        double curvature = kind == "ZeroCurvature" ? 0 : 2;
        var term = new AxisTerm(grid, 1, Coefficient.Of(A), Coefficient.Of(p => p.X - p.Y), 3, Coefficient.Of((t, p) => t * p.Y));
        foreach ((GridSide side, int outward) in new[] { (GridSide.YLower, -1), (GridSide.YUpper, 1) })
        {
            term = term.WithBoundary(
                side,
                kind switch
                {
                    "Dirichlet" => Boundary.Dirichlet(U),
                    "OneSided" => Boundary.OneSided,
                    "ZeroCurvature" => Boundary.ZeroCurvature,
                    "Flux" => Boundary.Flux((t, p) => outward * A(t, p) * Slope(p)),
                    _ => Boundary.Robin(4, (t, p) => U(p) + outward * A(t, p) * Slope(p) / 4),
                }
            );
        }

        term.Slope(2, grid.CreateState(U))
            .ShouldBeNear(grid.CreateState(p => A(2, p) * curvature + (p.X - p.Y) * Slope(p) + 3 * U(p) + 2 * p.Y), 1e-11);

        static double A(double t, GridPoint p) => t + p.Y;

        double U(GridPoint p) => curvature * p.Y * p.Y / 2 + p.Y + p.X;

        double Slope(GridPoint p) => curvature * p.Y + 1;
    }

    [Fact]
    public void Factors_are_kept_while_the_step_and_the_coefficients_stand()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 20));

        Factorizations(new AxisTerm(grid, 0, a: 1, g: Coefficient.Of((t, _) => t))).Should().Be(1);
        Factorizations(new AxisTerm(grid, 0, a: Coefficient.Of((t, _) => 1 + t))).Should().Be(10);

        static long Factorizations(AxisTerm term) =>
            new SplitProblem(term)
                .Solve(new HundsdorferVerwer(), new double[20], 0, 1, new() { Steps = 10 })
                .Statistics.Terms[0]
                .Factorizations;
    }

    [Fact]
    public void The_mixed_derivative_is_exact_for_quadratics_and_is_explicit()
    {
        var grid = new CartesianGrid(Axis.Interior(0, 1, 5), Axis.Uniform(0, 1, 2), Axis.Stretched(0, 1, 7, 0, 0.5));
        var mixed = new MixedDerivative(grid, 2, 0, Coefficient.Of((t, p) => t + p.Y));

        mixed
            .Slope(2, grid.CreateState(p => p.X * p.X * p.Z * p.Z + p.X))
            .ShouldBeNear(grid.CreateState(p => (2 + p.Y) * 4 * p.X * p.Z), 1e-11);
        Runs.TermOf(mixed).IsExplicit.Should().BeTrue();
    }

    [Fact]
    public void A_field_and_its_derivatives_are_read_exactly_from_a_cubic_and_round_a_ring() =>
        Gen.Select(Gen.Double[0, 1], Gen.Double[0, 1])
            .Seeded(290)
            .Sample(
                (x, y) =>
                {
                    var grid = new CartesianGrid(Axis.Stretched(0, 1, 9, 0.4, 0.2), Axis.Interior(0, 1, 6));
                    double[] field = grid.CreateState(p => p.X * p.X * p.X * p.Y * p.Y);
                    var ring = new CartesianGrid(Axis.Periodic(0, 1, 100));

                    new[] { (0, 0), (1, 0), (2, 0), (1, 2) }
                        .Select(d => grid.Interpolate(field, new(x, y, 0), d.Item1, d.Item2))
                        .ShouldBeNear([x * x * x * y * y, 3 * x * x * y * y, 6 * x * y * y, 6 * x * x], 1e-10);
                    ring.Interpolate(ring.CreateState(p => double.SinPi(2 * p.X)), new(x / 20 - 3.025, 0, 0))
                        .Should()
                        .BeApproximately(double.SinPi(x / 10 - 0.05), 1e-6);
                },
                iter: 100,
                threads: 1
            );

    [Fact]
    public void Steps_with_these_terms_allocate_nothing_and_give_the_same_bits_on_any_threads()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 120), Axis.Periodic(0, 1, 110));
        Coefficient wind = Coefficient.Of((t, p) => t + p.X);
        var problem = new SplitProblem([
            new MixedDerivative(grid, 0, 1, 1e-3),
            new AxisTerm(grid, 0, a: 0.01, b: wind),
            new Advection(grid, [1, wind]).ByAxis()[1],
            new Advection(grid, [0.1, 0], AdvectionScheme.Limited).AsExplicit(),
        ]);
        Integrator[] runs =
        [
            .. new[] { 1, 8 }.Select(threads => new Integrator(
                problem,
                new ModifiedCraigSneyd(),
                Numbers.Random(grid.PointCount, 1),
                0,
                new() { Steps = 3, MaxThreads = threads }
            )),
        ];
        foreach (Integrator run in runs)
            run.AdvanceTo(0.003);

        runs[0].State.ToArray().Should().Equal(runs[1].State.ToArray());
        Numbers.BytesAllocatedBy(() => runs[0].AdvanceTo(0.006)).Should().Be(0);
    }

    // The bond price of Cox, Ingersoll and Ross, from its closed form.
    [Fact]
    public void An_end_without_diffusion_keeps_its_drift()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 2, 401));
        var bond = new AxisTerm(
            grid,
            0,
            Coefficient.Of(p => 0.045 * p.X),
            Coefficient.Of(p => 0.5 * (0.05 - p.X)),
            Coefficient.Of(p => -p.X)
        );
        double[] prices = new SplitProblem(bond)
            .Solve(new Douglas(), grid.CreateState(_ => 1), 0, 5, new() { Steps = 200 })
            .FinalState;
        prices[10].Should().BeApproximately(0.79316, 2e-5);
    }
}
