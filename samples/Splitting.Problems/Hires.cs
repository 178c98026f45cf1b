using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>Schäfer's eight-species model of a plant's response to light.</summary>
public static class Hires
{
    private const double End = 321.8122;

    /// <summary>The rate law.</summary>
    public static Kinetics Kinetics { get; } = Kinetics.Define(species: 8, (t, y, rate) =>
        {
            Expr binding = 280 * y[5] * y[7];
            rate[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
            rate[1] = 1.71 * y[0] - 8.75 * y[1];
            rate[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
            rate[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
            rate[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
            rate[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
            rate[6] = binding - 1.81 * y[6];
            rate[7] = -rate[6];
        });

    /// <summary>The standard problem, with the solution of the Test Set for IVP Solvers (Mazzia and others, Bari).</summary>
    public static ReferenceProblem Standard() =>
        new(
            "hires",
            new SplitProblem(new Reaction(cells: 1, Kinetics)),
            Species: 8,
            [1, 0, 0, 0, 0, 0, 0, 0.0057],
            End,
            [
                0.7371312573325668e-3,
                0.1442485726316185e-3,
                0.5888729740967575e-4,
                0.1175651343283149e-2,
                0.2386356198831331e-2,
                0.6238968252742796e-2,
                0.2849998395185769e-2,
                0.2850001604814231e-2,
            ]
        );

    /// <summary>4096 uncoupled cells that start differently. Cell 0 is the standard problem.</summary>
    public static ReferenceProblem Batch()
    {
        const string Name = "kinetics-batch";
        var grid = new CartesianGrid(Axis.Periodic(0, 1, points: 4096));
        double[] start = grid.CreateState([
            p => 1 + 0.5 * double.SinPi(2 * p.X),
            .. Enumerable.Repeat<Func<GridPoint, double>>(_ => 0, 6),
            p => 0.0057 * (1 + 0.25 * double.SinPi(6 * p.X)),
        ]);
        return new(Name, new SplitProblem(new Reaction(grid, Kinetics)), Species: 8, start, End, ReferenceProblem.Load(Name));
    }
}
