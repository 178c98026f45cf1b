using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// Duarte and Emmett's test of DC–S: one Belousov–Zhabotinsky pulse on [0, 1]. The start is this project's own, since the
/// paper's numbers were not at hand. The spectral radius on 1001 points is about 1e5.
/// </summary>
public sealed class BzPulse
{
    /// <summary>The time by which the pulse has formed, and from which errors are measured.</summary>
    public const double Formed = 0.5;

    private static readonly Lazy<double[]> Pulse = new(() =>
    {
        var line = new BzPulse(1001);
        const double F = BelousovZhabotinsky.F,
            Q = BelousovZhabotinsky.Q,
            C = 0.03;
        return line
            .SecondOrder.Solve(
                new Richardson(new Strang()),
                line.Grid.CreateState(p => F * C / (Q + B(p)), B, _ => C),
                0,
                Formed,
                new SolveOptions { RelativeTolerance = 1e-4, AbsoluteTolerance = 1e-7 }
            )
            .FinalState;

        static double B(GridPoint p) => p.X < 0.0505 ? 0.8 : Q * (F + 1) / (F - 1);
    });

    /// <summary>The problem on so many points.</summary>
    public BzPulse(int points)
    {
        Grid = new CartesianGrid(Axis.Uniform(0, 1, points));
        ISplitOperator reaction = new Reaction(Grid, BelousovZhabotinsky.Kinetics),
            second = new Diffusion(Grid, BelousovZhabotinsky.Diffusivities);
        ISplitOperator fourth = Derivative
            .Second(Grid, order: 4, mirrored: true)
            .AsTerm(BelousovZhabotinsky.Diffusivities)
            .WithSubSolver(SubSolver.Rock4);
        (SecondOrder, FourthOrder, Hybrid) = (
            new(reaction, second),
            new(reaction, fourth),
            new(reaction, fourth.WithStandIn(second))
        );
        AsInThePaper = new(reaction.WithSubSolver(SubSolver.Radau5), second.WithSubSolver(SubSolver.Rock4));
    }

    /// <summary>Lie splitting that ends with the reaction, as Strang does.</summary>
    public static IMethod Lie { get; } = new Lie { StiffTerm = 0 };

    /// <summary>The points.</summary>
    public CartesianGrid Grid { get; }

    /// <summary>Second-order diffusion, with the default sub-solvers.</summary>
    public SplitProblem SecondOrder { get; }

    /// <summary>The same with Radau5 for the reaction and the ROCK4-type solver for diffusion.</summary>
    public SplitProblem AsInThePaper { get; }

    /// <summary>Fourth-order diffusion throughout.</summary>
    public SplitProblem FourthOrder { get; }

    /// <summary>Fourth-order diffusion, with second-order as its stand-in.</summary>
    public SplitProblem Hybrid { get; }

    /// <summary>The pulse at t = <see cref="Formed"/> on 1001 points, carried to this grid by a cubic spline.</summary>
    public double[] Start =>
        Grid.PointCount == 1001 ? [.. Pulse.Value] : Grid.CreateState([.. Pulse.Value.Chunk(1001).Select(Spline)]);

    /// <summary>The largest error, each species over its own largest value.</summary>
    public static double Measure(ReadOnlySpan<double> error, ReadOnlySpan<double> reference)
    {
        double worst = 0;
        for (int n = error.Length / 3, at = 0; at < error.Length; at += n)
            worst = Math.Max(worst, ErrorMeasures.Relative(ErrorMeasures.Maximum)(error.Slice(at, n), reference.Slice(at, n)));
        return worst;
    }

    /// <summary>That measure of a state's error. The reference may be on a grid that refines the state's.</summary>
    public static double Error(double[] state, double[] reference)
    {
        int points = state.Length / 3,
            finer = reference.Length / 3;
        double[] truth = [.. state.Select((_, i) => reference[i / points * finer + i % points * ((finer - 1) / (points - 1))])];
        return Measure([.. state.Zip(truth, (a, b) => a - b)], truth);
    }

    /// <summary>
    /// The unsplit solution, <paramref name="duration"/> after <see cref="Start"/>, by Radau5 on the whole system.
    /// </summary>
    public double[] Reference(SplitProblem problem, double duration, double tolerance = 1e-11) =>
        new SplitProblem(SplitOperator.Sum([.. problem.Terms]).WithSubSolver(SubSolver.Radau5))
            .Solve(Start, 0, duration, new SolveOptions { RelativeTolerance = tolerance, AbsoluteTolerance = tolerance / 100 })
            .FinalState;

    private static Func<GridPoint, double> Spline(double[] values)
    {
        var spline = MathNet.Numerics.Interpolation.CubicSpline.InterpolateNaturalSorted(
            BelousovZhabotinsky.LineGrid.Axes[0].Points,
            values
        );
        return p => spline.Interpolate(p.X);
    }
}
