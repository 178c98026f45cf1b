using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// The monodomain equation with the two-current membrane of Mitchell and Schaeffer (Bulletin of Mathematical Biology 65,
/// 2003), in centimetres and milliseconds. The species are the voltage v, scaled to lie between 0 and 1, and the gate h.
/// </summary>
public static class HeartMuscle
{
    /// <summary>The distance between the points of <see cref="Sheet"/>.</summary>
    public const double Spacing = 0.05;

    // The tissue's diffusivity is a customary value, and no part of the membrane model.
    private const double Diffusivity = 1e-3;

    private const double TauIn = 0.3,
        TauOut = 6,
        TauOpen = 120,
        TauClose = 150,
        VGate = 0.13;

    /// <summary>A gated inward current raises the voltage, and an outward one brings it back to rest.</summary>
    public static Kinetics Kinetics { get; } = Kinetics.Define(species: 2, (_, y, rate) =>
        {
            (Expr v, Expr h) = (y[0], y[1]);
            rate[0] = h * v * v * (1 - v) / TauIn - v / TauOut;
            rate[1] = Expr.Select(v < VGate, (1 - h) / TauOpen, -h / TauClose);
        });

    /// <summary>Fixed steps that follow the upstroke.</summary>
    public static SolveOptions Options { get; } =
        new()
        {
            StepSize = 1,
            RelativeTolerance = 1e-2,
            AbsoluteTolerance = 1e-2,
        };

    /// <summary>A square with sides of this length.</summary>
    public static CartesianGrid Sheet(double size)
    {
        Axis side = Axis.Uniform(0, size, points: (int)Math.Round(size / Spacing) + 1);
        return new(side, side);
    }

    /// <summary>Tissue with insulated edges.</summary>
    public static SplitProblem Create(CartesianGrid grid) =>
        new(new Diffusion(grid, Diffusivity, 0), new Reaction(grid, Kinetics));

    /// <summary>
    /// The state just after a cross-field protocol. A first stimulus sends a plane wave from the left edge. When its back has
    /// reached the middle, a second excites the lower half, and can spread only into tissue that has recovered.
    /// </summary>
    public static double[] CrossField(CartesianGrid sheet)
    {
        // Until the second stimulus all rows are alike, so one is enough.
        var row = new CartesianGrid(sheet.Axes[0]);
        var wave = new Integrator(Create(row), new Strang(), StimulateLeftEdge(row), t0: 0, Options);
        int n = row.PointCount,
            watched = n / 2;
        for (double t = 1; wave.State[watched] > VGate || wave.State[n + watched] > 0.5; t++)
            wave.AdvanceTo(t);

        (double[] x, double[] plane) = (row.Axes[0].Points, wave.State.ToArray());
        double middle = row.PointAt(n / 2).X;
        return sheet.CreateState(p => p.Y < middle ? 1 : plane[Column(p)], p => plane[n + Column(p)]);

        int Column(GridPoint p) => Array.BinarySearch(x, p.X);
    }

    /// <summary>Tissue at rest, with its first 2 mm excited.</summary>
    public static double[] StimulateLeftEdge(CartesianGrid grid) => grid.CreateState(p => p.X < 0.2 ? 1 : 0, _ => 1);

    /// <summary>The voltage on the customary scale from −80 to 20 mV.</summary>
    public static double Millivolts(double v) => 100 * v - 80;
}
