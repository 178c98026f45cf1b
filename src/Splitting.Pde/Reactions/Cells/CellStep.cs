using Splitting.Kernels;
using Splitting.Pde.Tracing;
using Splitting.SubSolvers;

namespace Splitting.Pde.Cells;

/// <summary>What a step is given for each species, beyond its value.</summary>
internal enum CellExtra
{
    None,

    /// <summary>A constant to add to its rate.</summary>
    Source,

    /// <summary>A value below which it must not fall.</summary>
    Floor,
}

/// <summary>
/// The tape for one attempt at a step, with its step control, and where its values lie. The control is that of
/// <see cref="AdaptiveFlow"/>. The first outputs are the carried values, which go back to their inputs for the next attempt.
/// </summary>
internal sealed class CellStep
{
    public CellStep(RateGraph graph, ICellScheme scheme, CellExtra extra)
    {
        (Species, State, Scheme) = (graph.Species, graph.Parameters.Length, scheme);
        Expr[] y = RateGraph.Inputs(State, Species);
        Expr elapsed = RateGraph.Input(Elapsed),
            size = RateGraph.Input(Size),
            rejections = RateGraph.Input(Rejections);
        Expr length = RateGraph.Input(Length),
            remaining = length - elapsed,
            sign = RateGraph.Input(Sign);

        Condition lands = AdaptiveFlow.Stretch * size >= remaining;

        // The step is the difference of two times, so that rounding cannot make the clock drift from the state.
        Expr arrival = Expr.Select(lands, length, elapsed + Expr.Min(size, 0.5 * remaining)),
            taken = arrival - elapsed;
        var equation = new CellEquation(
            graph,
            fraction =>
                Expr.Min(
                    Expr.Max(RateGraph.Input(Start) + sign * (elapsed + fraction * taken), RateGraph.Input(Earliest)),
                    RateGraph.Input(Latest)
                ),
            RateGraph.Input(Earliest) < RateGraph.Input(Latest),
            extra == CellExtra.Source ? RateGraph.Inputs(Source, Species) : new Expr[Species],
            RateGraph.Inputs(Absolute, Species),
            RateGraph.Inputs(Relative, Species)
        );
        (Expr[] next, Expr errorSquared) = scheme.Step(equation, sign * taken, y);
        for (int s = 0; s < Species && extra == CellExtra.Floor; s++)
        {
            Expr floor = RateGraph.Input(Source + s);
            errorSquared += Expr.Select(
                next[s] < floor & y[s] >= floor,
                AdaptiveFlow.NegativeError * AdaptiveFlow.NegativeError,
                0
            );
        }

        Condition good = errorSquared <= 1;

        // Square roots are far cheaper than a power, and 3/32 is near enough to a tenth.
        Expr eighth = Expr.Sqrt(Expr.Sqrt(Expr.Sqrt(errorSquared)));
        Expr root = scheme.ErrorOrder == 4 ? eighth : Expr.Sqrt(eighth) * Expr.Sqrt(Expr.Sqrt(eighth));
        Expr proposed = AdaptiveFlow.Safety * taken / root,
            least = AdaptiveFlow.MostShrinkage * taken;
        Expr most = Expr.Select(rejections > 0, taken, Expr.Max(AdaptiveFlow.MostGrowth * taken, size));
        Tape = TapeCompiler.Compile(
            Source + (extra == CellExtra.None ? 0 : Species),
            [
                .. next.Zip(y, (after, before) => Expr.Select(good, after, before)),
                Expr.Select(good, arrival, elapsed),
                Expr.Select(proposed > least, Expr.Min(proposed, most), least),
                Expr.Select(good, 0, rejections + 1),
                errorSquared,
            ]
        );
    }

    public Tape Tape { get; }

    public ICellScheme Scheme { get; }

    public int Species { get; }

    /// <summary>
    /// The number of carried values: the state, <see cref="Elapsed"/>, <see cref="Size"/> and <see cref="Rejections"/>.
    /// </summary>
    public int Carried => Species + 3;

    public int State { get; }

    /// <summary>The cell's time since the start of the flow, not signed.</summary>
    public int Elapsed => State + Species;

    /// <summary>The size of the next attempt, not signed.</summary>
    public int Size => Elapsed + 1;

    /// <summary>The attempts in a row that failed.</summary>
    public int Rejections => Elapsed + 2;

    public int Length => Elapsed + 3;

    public int Sign => Elapsed + 4;

    public int Start => Elapsed + 5;

    public int Earliest => Elapsed + 6;

    public int Latest => Elapsed + 7;

    public int Absolute => Elapsed + 8;

    public int Relative => Absolute + Species;

    public int Source => Relative + Species;
}
