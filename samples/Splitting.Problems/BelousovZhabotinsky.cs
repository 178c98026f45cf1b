using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>Waves of the Belousov–Zhabotinsky reaction in the three-species Oregonator model, with no-flux walls.</summary>
public static class BelousovZhabotinsky
{
    internal const double F = 1.6,
        Q = 2e-3;

    private const double Eps = 1e-2,
        Mu = 1e-5;

    /// <summary>The diffusion coefficients of a, b and c.</summary>
    public static double[] Diffusivities => [2.5e-3, 2.5e-3, 1.5e-3];

    /// <summary>The rate law. Species a relaxes up to 100,000 times faster than c.</summary>
    public static Kinetics Kinetics { get; } = Kinetics.Define(species: 3, (t, y, rate) =>
        {
            (Expr a, Expr b, Expr c) = (y[0], y[1], y[2]);
            rate[0] = (-Q * a - a * b + F * c) / Mu;
            rate[1] = (Q * a - a * b + b * (1 - b)) / Eps;
            rate[2] = b - c;
        });

    /// <summary>The grid of <see cref="Line"/>.</summary>
    public static CartesianGrid LineGrid { get; } = new(Axis.Uniform(0, 1, points: 1001));

    /// <summary>A pulse crosses the line, and the medium recovers and fires again.</summary>
    public static ReferenceProblem Line() => WithReference("bz-1d", end: 5, Create(LineGrid, p => Math.Pow(p.X / 0.05, 2)));

    /// <summary>An elliptic spot spreads over a square of 128 × 128 points.</summary>
    public static ReferenceProblem Square() => WithReference("bz-2d", end: 0.4, Spot(128));

    /// <summary>The same spot and spacing, with so many points along each side.</summary>
    public static (SplitProblem Problem, double[] Start) Spot(int points)
    {
        Axis side = Side(points);
        return Create(new(side, side), p => Math.Pow((p.X - 0.06) / 0.06, 2) + Math.Pow((p.Y - 0.09) / 0.04, 2));
    }

    /// <summary>An axis with the spacing of <see cref="Square"/>.</summary>
    public static Axis Side(int points) => Axis.Uniform(0, (points - 1) * 0.0025, points);

    /// <summary>The equations on any grid.</summary>
    public static SplitProblem On(CartesianGrid grid) => new(new Reaction(grid, Kinetics), new Diffusion(grid, Diffusivities));

    /// <summary>A medium that is excited where the scaled distance is below about 1.</summary>
    public static double[] Excited(CartesianGrid grid, Func<GridPoint, double> distanceSquared)
    {
        const double C = 0.05;
        return grid.CreateState(p => F * C / (Q + B(p)), B, _ => C);

        double B(GridPoint p) => Q + 0.8 * Math.Exp(-distanceSquared(p));
    }

    private static (SplitProblem, double[]) Create(CartesianGrid grid, Func<GridPoint, double> distanceSquared) =>
        (On(grid), Excited(grid, distanceSquared));

    private static ReferenceProblem WithReference(string name, double end, (SplitProblem Problem, double[] Start) run) =>
        new(name, run.Problem, Species: 3, run.Start, end, ReferenceProblem.Load(name));
}
