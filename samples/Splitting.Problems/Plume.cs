using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// A stack's plume in a well-mixed layer of air, with the chemistry of <see cref="Pollu"/>, in kilometres, minutes and ppm.
/// The region is periodic, so the air upwind ages as the rest does, and the run ends before the plume comes round.
/// </summary>
public sealed class Plume
{
    /// <summary>The length of the run.</summary>
    public const double End = 150;

    private const double Length = 60,
        Width = 24,
        Wind = 0.3,
        Crosswind = 0.08,
        EddyDiffusivity = 0.03;

    private const int Species = 20,
        AdvectionSteps = 4;

    private static readonly GridPoint Stack = new(6, 10, 0);

    // In ppm·km² a minute.
    private static readonly (string Name, double Rate)[] Emissions = [("NO", 0.045), ("NO2", 0.005), ("SO2", 0.02)];

    private static readonly Dictionary<string, double> Background = new()
    {
        ["NO2"] = 0.001,
        ["O3"] = 0.04,
        ["HCHO"] = 0.02,
        ["CO"] = 0.3,
        ["ALD"] = 0.002,
    };

    private readonly double _spacing;

    /// <summary>The problem with so many points across the wind, and two and a half times as many along it.</summary>
    public Plume(int points)
    {
        _spacing = Width / points;
        Grid = new(Axis.Periodic(0, Length, (int)(Length / Width * points)), Axis.Periodic(0, Width, points));
    }

    /// <summary>The points.</summary>
    public CartesianGrid Grid { get; }

    /// <summary>Lights the stack in even air, and returns the state at <see cref="End"/>.</summary>
    public double[] Solve(CancellationToken cancellationToken = default)
    {
        var start = new double[Species * Grid.PointCount];
        foreach ((string name, double ppm) in Background)
            Grid.Species(start, Pollu.IndexOf(name)).AsSpan().Fill(ppm);

        // The limiter keeps concentrations non-negative while the Courant numbers of Heun's steps sum to at most ½.
        double longestStep = AdvectionSteps * 0.5 * _spacing / (Wind + Crosswind);
        var options = new SolveOptions
        {
            Steps = (int)Math.Ceiling(End / longestStep),
            RelativeTolerance = 1e-2,
            AbsoluteTolerance = 1e-7,
            CancellationToken = cancellationToken,
        };
        var problem = new SplitProblem(
            Chemistry(),
            new Diffusion(Grid, [.. Enumerable.Repeat(EddyDiffusivity, Species)]),
            Transport()
        );
        return problem.Solve(new Strang(), start, 0, End, options).FinalState;
    }

    /// <summary>A species' integral over the region, in ppm·km².</summary>
    public double Total(double[] state, string species) => Length * Width * Grid.Species(state, Pollu.IndexOf(species)).Average();

    private Reaction Chemistry()
    {
        MassAction mechanism = Pollu.Mechanism();
        foreach ((string name, double rate) in Emissions)
            mechanism.Add([], [name], rate * Expr.Parameter("stack"));

        // The smoke enters as a Gaussian of unit integral, no narrower than the grid can hold.
        double spread = 2 * Math.Pow(Math.Max(0.75, _spacing), 2);
        return new Reaction(Grid, mechanism.Build()).WithParameter("stack", p =>
            Math.Exp(-(Math.Pow(p.X - Stack.X, 2) + Math.Pow(p.Y - Stack.Y, 2)) / spread) / (Math.PI * spread)
        );
    }

    // The wind meanders twice over the region, and has no divergence.
    private ISplitOperator Transport() =>
        new Advection(
            Grid,
            [Wind, Coefficient.Of(p => Crosswind * double.SinPi(4 * (p.X - Stack.X) / Length))],
            AdvectionScheme.Limited,
            species: Species
        )
            .AsExplicit()
            .WithSubSolver(SubSolver.FromMethod(new HundsdorferVerwer(), AdvectionSteps));
}
