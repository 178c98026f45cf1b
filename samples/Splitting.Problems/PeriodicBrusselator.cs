using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>The Brusselator with stiff diffusion on a periodic square, after Hairer and Wanner, without their forcing.</summary>
public static class PeriodicBrusselator
{
    /// <summary>128 × 128 points, to t = 11.5. The field is uniform by then, so this is a weak test of a diffusion solver.</summary>
    public static ReferenceProblem Square()
    {
        const string Name = "brusselator-2d";
        var grid = new CartesianGrid(Axis.Periodic(0, 1, points: 128), Axis.Periodic(0, 1, points: 128));
        var kinetics = Kinetics.Define(species: 2, (t, y, rate) =>
        {
            Expr gain = y[0] * y[0] * y[1];
            (rate[0], rate[1]) = (1 + gain - 4.4 * y[0], 3.4 * y[0] - gain);
        });
        var problem = new SplitProblem(new Reaction(grid, kinetics), new Diffusion(grid, 0.1, 0.1));
        double[] start = grid.CreateState(p => 22 * p.Y * Math.Pow(1 - p.Y, 1.5), p => 27 * p.X * Math.Pow(1 - p.X, 1.5));
        return new(Name, problem, Species: 2, start, End: 11.5, ReferenceProblem.Load(Name));
    }
}
