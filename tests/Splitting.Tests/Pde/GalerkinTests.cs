using System.Text.Json.Nodes;
using Splitting.LinearAlgebra;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Pde;

public class GalerkinTests
{
    public static TheoryData<bool, string> Variants
    {
        get
        {
            var data = new TheoryData<bool, string>();
            foreach (string ends in new[] { "Dirichlet", "flux", "Robin", "mixed", "periodic" })
            {
                data.Add(true, ends);
                data.Add(false, ends);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void Nonlinear_cross_diffusion_has_order_2_in_space_on_an_uneven_mesh(bool lumped, string ends)
    {
        Math.Log2(Error(80) / Error(160)).Should().BeApproximately(2, 0.15);

        double Error(int elements)
        {
            (CartesianGrid grid, Galerkin term) = Manufactured(elements, lumped, ends);
            return Numbers.Distance(
                new SplitProblem(term)
                    .Solve(new SpectralDeferredCorrection(), Exact(grid, 0), 0, 0.3, Numbers.Tolerance(1e-7))
                    .FinalState,
                Exact(grid, 0.3)
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Step_doubling_has_order_2_in_time(bool lumped)
    {
        (CartesianGrid grid, Galerkin term) = Manufactured(30, lumped, "periodic");
        double[] exact = new SplitProblem(term)
            .Solve(new SpectralDeferredCorrection(), Exact(grid, 0), 0, 0.3, Numbers.Tolerance(1e-11))
            .FinalState;

        new SplitCase([term], Exact(grid, 0), 0, 0.3, exact)
            .ObservedOrder(new StepDoubling(), 400)
            .Should()
            .BeApproximately(2, 0.1);
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void The_Jacobian_is_the_derivative_of_the_rates(bool lumped, string ends)
    {
        (CartesianGrid grid, Galerkin term) = Manufactured(300, lumped, ends);
        (double[] y, double[] x, double[] found) = (
            Exact(grid, 0),
            Numbers.Random(term.Dimension, 1),
            new double[term.Dimension]
        );
        (double[] above, double[] below) = (Rates(1e-6), Rates(-1e-6));
        double[] b = [.. x.Select((value, i) => value - 1e-4 * (above[i] - below[i]) / 2e-6)];
        Term run = Runs.TermOf(term);

        (run.TryLinearize(0.1, y) && run.TrySolveLinearized(1e-4, b, found)).Should().BeTrue();

        found.ShouldBeNear(x, 1e-7);
        run.Context.Counters.Evaluations.Should().Be(0);
        IShiftedFactors.For(run.CreateJacobianMatrix().At(0, y, out _)).Should().BeOfType<ReorderedBandLu>();

        double[] Rates(double move) => term.Slope(0.1, [.. y.Zip(x, (a, d) => a + move * d)]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_porous_medium_equation_converges_to_Barenblatts_solution(bool lumped)
    {
        double[] errors = [.. new[] { 101, 401, 1601 }.Select(Error)];

        // The solution has a corner at its front, which lowers the order.
        errors[1].Should().BeLessThan(errors[0] / 4);
        errors[2].Should().BeLessThan(Math.Min(errors[1] / 4, 1e-5));

        double Error(int nodes)
        {
            var grid = new CartesianGrid(Axis.Uniform(-6, 6, nodes));
            var term = new Galerkin(grid, 1, (_, _, u, ux, flux, _) => flux[0] = 2 * Expr.Max(u[0], 0) * ux[0]);
            double[] found = new SplitProblem(lumped ? term.WithLumpedMass() : term)
                .Solve(new StepDoubling(), Barenblatt(grid, 1), 1, 2, new() { Steps = nodes / 4 })
                .FinalState;
            return found.Zip(Barenblatt(grid, 2), (a, b) => Math.Abs(a - b)).Average();
        }

        static double[] Barenblatt(CartesianGrid grid, double t) =>
            grid.CreateState(p => Math.Max(1 - p.X * p.X / (12 * Math.Cbrt(t * t)), 0) / Math.Cbrt(t));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_bacteria_keep_their_integrals_and_match_the_reference(int reading)
    {
        JsonNode expected = ReferenceFile.Load("step-doubling")["bacteria"][reading];

        Solution solution = Bacteria.Solve(asPrinted: (string)expected["rho_flux"] == "clipped", Bacteria.Options);

        foreach ((int i, JsonNode profile) in expected["profiles"].AsArray().Index())
        {
            (double[] y, double[] beta) = (solution[i], solution[i][..501]);
            Bacteria.Integral(y, 0).Should().BeApproximately(0.235625, 1e-13);
            (Bacteria.Integral(y, 1) + Bacteria.Integral(y, 2)).Should().BeApproximately(0.235625 * solution.Times[i], 1e-12);
            Bacteria.Front(y).Should().BeApproximately((double)profile["front"], 0.1001);
            (0.05 * Array.IndexOf(beta, beta.Max())).Should().BeApproximately((double)profile["x_max_beta"], 0.1001);
            double[] found = [Bacteria.Integral(y, 1), Bacteria.Integral(y, 2), beta.Max(), y[0], y[501], y[1002..].Max()];
            string[] keys = ["integral_rho", "integral_alpha", "max_beta", "beta_at_0", "rho_at_0", "max_alpha"];
            found.Zip(keys, (value, key) => value / (double)profile[key]).ShouldBeNear(keys.Select(_ => 1.0), 0.01);
        }
    }

    // The reference's 394 steps for the printed form at 1e-3 are left out. Its Newton iteration there finds a second root of the
    // implicit equation, with β = −0.01 at the front, and the rejections that follow are not the method's.
    [Theory]
    [InlineData(false, 1e-3, 1089)]
    [InlineData(false, 1e-4, 3633)]
    [InlineData(true, 1e-4, 936)]
    public void The_bacteria_take_the_steps_of_the_reference(bool asPrinted, double tolerance, int steps)
    {
        SolveStatistics statistics = Bacteria
            .Solve(asPrinted, Bacteria.Options with { AbsoluteTolerance = tolerance })
            .Statistics;

        ((double)statistics.AcceptedSteps).Should().BeApproximately(steps, 0.01 * steps);
        statistics.RejectedSteps.Should().Be(0);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_adds_to_a_reaction_and_takes_new_parameters(bool lumped)
    {
        var grid = new CartesianGrid(Axis.Interior(0, 1, 199));
        var term = new Galerkin(grid, 1, (_, _, _, ux, flux, _) => flux[0] = Expr.Parameter("D") * ux[0]);
        var decay = new Reaction(grid, Kinetics.Define(1, (_, y, rate) => rate[0] = -2 * y[0]));
        double[] mode = grid.CreateState(p => double.SinPi(p.X));

        FluentActions
            .Invoking(() => term.Slope(0, mode))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*'D' has no value*");
        foreach (IMethod method in new IMethod[] { new StepDoubling(), new Strang() })
        {
            new SplitProblem(decay, (lumped ? term.WithLumpedMass() : term).WithParameter("D", 0.1))
                .Solve(method, mode, 0, 0.5)
                .FinalState.ShouldBeNear(mode.Select(u => u * Math.Exp(-1 - 0.05 * Math.PI * Math.PI)), 1e-5);
        }
    }

    [Fact]
    public void Set_ups_that_mean_nothing_are_refused()
    {
        (Axis line, Axis inner) = (Axis.Uniform(0, 1, 5), Axis.Interior(0, 1, 5));
        (Action Make, string Message)[] cases =
        [
            (() => Heat(line, line), "grid has 2 axes*"),
            (() => Heat(line).WithBoundary(GridSide.XLower, Boundary.Dirichlet(1)), "*is an unknown*Interior*"),
            (() => Heat(line).WithBoundary(GridSide.YLower, Boundary.NoFlux), "side is YLower*"),
            (() => Heat(line).WithBoundary(GridSide.XLower, 1, Boundary.NoFlux), "species is 1*"),
            (() => Heat(line).WithBoundary(GridSide.XLower, Boundary.OneSided), "*says nothing of the flux*"),
            (() => Heat(inner).WithBoundary(GridSide.XUpper, Boundary.Robin(1, 0)), "*Robin*keep it as a point*"),
            (() => Heat(line).WithParameter("D", 1), "name is 'D'*"),
            (() => _ = new Galerkin(new(line), 1, (_, _, _, _, _, source) => source[0] = Expr.Y), "law reads Expr.Y*"),
            (() => new SplitProblem(Heat(line)).Solve(new double[5], 1, 0), "*Galerkin*cannot run backward*"),
        ];
        foreach ((Action make, string message) in cases)
            make.Should().Throw<ArgumentException>().WithMessage(message);

        static Galerkin Heat(params Axis[] axes) => new(new(axes), 1, (_, _, _, ux, flux, _) => flux[0] = ux[0]);
    }

    // u = 2 + sin(x + t) and v = 2 + cos x · e⁻ᵗ on [0, 2π], with the fluxes u·uₓ + vₓ/2 and vₓ.
    private static double[] Exact(CartesianGrid grid, double t) => grid.CreateState(p => U(t, p), p => V(t, p));

    private static double U(double t, GridPoint p) => 2 + Math.Sin(p.X + t);

    private static double V(double t, GridPoint p) => 2 + Math.Cos(p.X) * Math.Exp(-t);

    private static (CartesianGrid, Galerkin) Manufactured(int elements, bool lumped, string ends)
    {
        Axis axis = Axis.Stretched(0, Math.Tau, elements + 1, center: 2, width: 2);
        var grid = new CartesianGrid(
            ends switch
            {
                "periodic" => Axis.Periodic(0, Math.Tau, elements),
                "Dirichlet" or "mixed" => axis.WithoutLowerEnd().WithoutUpperEnd(),
                _ => axis,
            }
        );
        var term = new Galerkin(grid, species: 2, (x, t, u, ux, flux, source) =>
        {
            (flux[0], flux[1]) = (u[0] * ux[0] + ux[1] / 2, ux[1]);
            source[0] = ux[0] - ux[0] * ux[0] + u[0] * Expr.Sin(x + t) + (u[1] - 2) / 2;
        });
        foreach ((GridSide side, double n) in ends == "periodic" ? [] : new[] { (GridSide.XLower, -1.0), (GridSide.XUpper, 1) })
        {
            term = term.WithBoundary(
                    side,
                    0,
                    ends switch
                    {
                        "flux" => Boundary.Flux((t, p) => n * U(t, p) * Math.Cos(t)),
                        "Robin" => Boundary.Robin(3, (t, p) => U(t, p) * (1 + n * Math.Cos(t) / 3)),
                        _ => Boundary.Dirichlet(U),
                    }
                )
                .WithBoundary(side, 1, ends == "Dirichlet" ? Boundary.Dirichlet(V) : Boundary.NoFlux);
        }

        return (grid, lumped ? term.WithLumpedMass() : term);
    }
}
