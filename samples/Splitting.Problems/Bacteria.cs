using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// Ayati and Dupont's equations (8.1) to (8.6): bacteria β follow a signal ρ that they emit, and that an absorber α takes up.
/// </summary>
public static class Bacteria
{
    private const double Taxis = 100;
    private const double Uptake = 100;
    private const double Capacity = 0.06;

    /// <summary>501 nodes on [0, 25].</summary>
    public static CartesianGrid Grid { get; } = new(Axis.Uniform(0, 25, points: 501));

    /// <summary>The paper's controller and tolerance, with an output at every second time unit.</summary>
    public static SolveOptions Options { get; } =
        new()
        {
            Controller = StepController.AyatiDupont,
            RelativeTolerance = 0,
            AbsoluteTolerance = 1e-3,
            InnerToleranceRatio = 1e-4,
            InitialStep = 1e-3,
            OutputTimes = [2, 4, 6, 8, 10, 12, 14, 16],
        };

    /// <summary>
    /// Solves to t = 16 with the flux of ρ as (8.2) prints it, or else with plain diffusion, which it may mean.
    /// </summary>
    public static Solution Solve(bool asPrinted, SolveOptions options)
    {
        var system = new Galerkin(Grid, species: 3, (x, t, u, ux, flux, source) =>
        {
            (Expr beta, Expr rho, Expr alpha) = (u[0], u[1], u[2]);
            Expr absorbed = Expr.Max(Uptake * rho * (Capacity - alpha), 0);
            flux[0] = beta * ux[0] + Taxis * beta * ux[1];

            // β dips just below 0 at its front, and unclipped it would run the diffusion of ρ backward.
            flux[1] = asPrinted ? Taxis * Expr.Max(beta, 0) * ux[1] : ux[1];
            (source[1], source[2]) = (beta - absorbed, absorbed);
        });
        double[] start = Grid.CreateState(p => Math.Max(0.5 - p.X * p.X, 0), _ => 0, _ => 0);
        return new SplitProblem(system.WithLumpedMass()).Solve(new StepDoubling(), start, 0, 16, options);
    }

    /// <summary>A species' integral by the trapezoidal rule.</summary>
    public static double Integral(double[] state, int species)
    {
        ArraySegment<double> values = Grid.Species(state, species);
        return Grid.PointAt(1).X * (values.Sum() - (values[0] + values[^1]) / 2);
    }

    /// <summary>The last node at which β exceeds 0.001.</summary>
    public static double Front(double[] state) =>
        Grid.PointAt(Array.FindLastIndex(state, Grid.PointCount - 1, beta => beta > 1e-3)).X;
}
