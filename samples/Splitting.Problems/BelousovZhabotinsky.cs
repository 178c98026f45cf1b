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
    public static ReferenceProblem Line() => Create("bz-1d", LineGrid, end: 5, p => Math.Pow(p.X / 0.05, 2));

    /// <summary>An elliptic spot spreads over a square of 128 × 128 points.</summary>
    public static ReferenceProblem Square()
    {
        Axis side = Axis.Uniform(0, 127 * 0.0025, points: 128);
        return Create("bz-2d", new(side, side), end: 0.4, p =>
            Math.Pow((p.X - 0.06) / 0.06, 2) + Math.Pow((p.Y - 0.09) / 0.04, 2)
        );
    }

    private static ReferenceProblem Create(string name, CartesianGrid grid, double end, Func<GridPoint, double> distanceSquared)
    {
        const double C = 0.05;
        var problem = new SplitProblem(new Reaction(grid, Kinetics), new Diffusion(grid, Diffusivities));
        return new(
            name,
            problem,
            Species: 3,
            grid.CreateState(p => F * C / (Q + B(p)), B, _ => C),
            end,
            ReferenceProblem.Load(name)
        );

        double B(GridPoint p) => Q + 0.8 * Math.Exp(-distanceSquared(p));
    }
}
