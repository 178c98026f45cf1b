using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// Hundsdorfer's front (CWI report MAS-R9935, 1999): <c>uₜ + α(uₓ + u_y) = ε∇²u + γu²(1 − u)</c> on the unit square up to t = 1,
/// with Dirichlet data from the exact solution.
/// </summary>
/// <param name="Intervals">Along each side.</param>
/// <param name="Alpha">The velocity along each axis.</param>
/// <param name="Epsilon">The diffusion coefficient.</param>
/// <param name="Gamma">The reaction rate.</param>
public sealed record TravellingWave(int Intervals, double Alpha = 0, double Epsilon = 0.1, double Gamma = 10)
{
    private static readonly GridSide[] Sides = [GridSide.XLower, GridSide.XUpper, GridSide.YLower, GridSide.YUpper];

    /// <summary>The interior points.</summary>
    public CartesianGrid Grid => new(Axis.Interior(0, 1, Intervals - 1), Axis.Interior(0, 1, Intervals - 1));

    private double Steepness => Math.Sqrt(Gamma / (4 * Epsilon));

    private double Speed => 2 * Alpha + Math.Sqrt(Gamma * Epsilon);

    /// <summary>The solution.</summary>
    public double Exact(double t, GridPoint p) => 1 / (1 + Math.Exp(Steepness * (p.X + p.Y - Speed * t + Speed - 1)));

    /// <summary>Diffusion along x, diffusion along y, the reaction and the advection.</summary>
    /// <param name="exactTimeDerivatives">Gives the diffusion terms the time derivative of their boundary data.</param>
    public ISplitOperator[] Terms(bool exactTimeDerivatives = false)
    {
        CartesianGrid grid = Grid;
        IEnumerable<ISplitOperator> diffusion = Diffusion(Exact);
        var zero = new double[grid.PointCount];
        if (exactTimeDerivatives)
        {
            diffusion = diffusion.Zip(Diffusion((t, p) => Steepness * Speed * Exact(t, p) * (1 - Exact(t, p))), (term, rates) =>
                term.WithTimeDerivative((t, _, derivative) => rates.Evaluate(t, zero, derivative))
            );
        }

        return
        [
            .. diffusion,
            new Reaction(grid, Kinetics.Define(1, (_, u, rate) => rate[0] = Gamma * u[0] * u[0] * (1 - u[0]))),
            Sides.Aggregate(new Advection(grid, [Alpha, Alpha]), (term, side) =>
                term.WithBoundary(side, Boundary.Dirichlet(Exact))
            ),
        ];

        IReadOnlyList<ISplitOperator> Diffusion(Func<double, GridPoint, double> data) =>
            Sides
                .Aggregate(new Diffusion(grid, Epsilon), (term, side) => term.WithBoundary(side, Boundary.Dirichlet(data)))
                .ByAxis();
    }

    /// <summary>The state at t = 1, and its root mean square error.</summary>
    public (double[] State, double Error) Solve(IEnumerable<ISplitOperator> terms, IMethod method, SolveOptions options)
    {
        double[] state = new SplitProblem(terms).Solve(method, Grid.CreateState(p => Exact(0, p)), 0, 1, options).FinalState;
        return (state, Math.Sqrt(state.Zip(Grid.CreateState(p => Exact(1, p)), (a, b) => (a - b) * (a - b)).Average()));
    }
}
