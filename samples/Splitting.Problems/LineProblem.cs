using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// A problem of Hagstrom and Zhou (CAMCoS 1, 2006): reaction and transport on a line with fixed values at its ends, by
/// differences of order 8 on a grid with an extra point inside each end.
/// </summary>
public abstract class LineProblem
{
    /// <summary>A grid of so many equal intervals, before the extra points.</summary>
    protected LineProblem(double from, double to, int intervals)
    {
        Grid = new CartesianGrid(Axis.Interior(from, to, intervals - 1).WithExtraEndPoints());
        (First, Second) = (Derivative.First(Grid, order: 8), Derivative.Second(Grid, order: 8));
        (CheapFirst, CheapSecond) = (Derivative.First(Grid, order: 2), Derivative.Second(Grid, order: 2));
    }

    /// <summary>The unknown points.</summary>
    public CartesianGrid Grid { get; }

    /// <summary>The state at t = 0.</summary>
    public abstract double[] Start { get; }

    /// <summary>The order of the SBDF starter that the paper uses. Corrections make up the rest of order 7.</summary>
    protected abstract int StarterOrder { get; }

    /// <summary>The local terms.</summary>
    protected abstract Kinetics Kinetics { get; }

    /// <summary>How Strang splitting integrates each part.</summary>
    protected virtual (SubSolver Reaction, SubSolver Transport) StrangSolvers => (SubSolver.Theta(0.5), SubSolver.Theta(0.5));

    /// <summary>The number of points.</summary>
    protected int N => Grid.PointCount;

    /// <summary>The first derivative of order 8.</summary>
    protected Derivative First { get; }

    /// <summary>The second derivative of order 8.</summary>
    protected Derivative Second { get; }

    /// <summary>The three-point first derivative.</summary>
    protected Derivative CheapFirst { get; }

    /// <summary>The three-point second derivative.</summary>
    protected Derivative CheapSecond { get; }

    private ISplitOperator Reaction => new Reaction(Grid, Kinetics);

    private ISplitOperator Transport =>
        SplitOperator.Create(Kinetics.SpeciesCount * N, (_, y, dydt) => EvaluateTransport(y, dydt));

    /// <summary>The paper's method: preconditioned SDC on four right Radau nodes.</summary>
    /// <param name="times">The outputs, the last of which ends the run.</param>
    /// <param name="steps">The number of equal steps.</param>
    /// <param name="gamma">The multiple of the three-point differences in the preconditioner.</param>
    public Solution SolveBySdc(double[] times, int steps, double gamma = 2)
    {
        var method = SpectralDeferredCorrection.Classic(Quadrature.RadauRight(4), 7 - StarterOrder) with
        {
            Starter = SdcStarter.Sbdf(StarterOrder),
        };
        return new SplitProblem(Reaction, Transport)
            .Preconditioned((_, y, jacobian) => Approximate(y, gamma, jacobian))
            .Solve(method, Start, 0, times[^1], new SolveOptions { Steps = steps, OutputTimes = times });
    }

    /// <summary>
    /// A reference solution, by adaptive SDC with no preconditioner. A front that grows from tiny values needs those
    /// right too.
    /// </summary>
    public Solution SolveAccurately(double[] times) =>
        new SplitProblem(Reaction, Transport).Solve(
            new SpectralDeferredCorrection(),
            Start,
            0,
            times[^1],
            new SolveOptions
            {
                RelativeTolerance = 1e-8,
                AbsoluteTolerance = 1e-16,
                OutputTimes = times,
            }
        );

    /// <summary>
    /// The paper's comparison: Strang splitting by the trapezoidal rule, with a step for each of SDC's sub-steps.
    /// </summary>
    public Solution SolveByStrang(double[] times, int sdcSteps) =>
        new SplitProblem(Reaction.WithSubSolver(StrangSolvers.Reaction), Transport.WithSubSolver(StrangSolvers.Transport)).Solve(
            new Strang(),
            Start,
            0,
            times[^1],
            new SolveOptions
            {
                Steps = 4 * (8 - StarterOrder) * sdcSteps,
                OutputTimes = times,
                RelativeTolerance = 1e-6,
                AbsoluteTolerance = 1e-9,
            }
        );

    /// <summary>
    /// For each species, the largest error over the outputs, relative to the reference in the same norm. The reference's
    /// grid must contain this one's points.
    /// </summary>
    public double[] Errors(Solution solution, LineProblem fine, Solution reference, ErrorMeasure norm)
    {
        double[] x = fine.Grid.Axes[0].Points;
        int[] nearest = Array.ConvertAll(Grid.Axes[0].Points, point => Array.FindIndex(x, other => other > point - 1e-9));
        return
        [
            .. Enumerable
                .Range(0, Kinetics.SpeciesCount)
                .Select(s =>
                    Enumerable
                        .Range(0, solution.Times.Length)
                        .Max(output =>
                        {
                            double[] truth = Array.ConvertAll(nearest, i => reference[output][s * fine.N + i]);
                            return ErrorMeasures.Relative(norm)(
                                [.. Grid.Species(solution[output], s).Zip(truth, (a, b) => a - b)],
                                truth
                            );
                        })
                ),
        ];
    }

    /// <summary>Overwrites <paramref name="dydt"/> with the terms that have derivatives.</summary>
    protected abstract void EvaluateTransport(ReadOnlySpan<double> y, Span<double> dydt);

    /// <summary>
    /// The preconditioner: the local terms' Jacobian, and <paramref name="gamma"/> times three-point transport.
    /// </summary>
    protected abstract void Approximate(ReadOnlySpan<double> y, double gamma, JacobianEntries jacobian);
}
