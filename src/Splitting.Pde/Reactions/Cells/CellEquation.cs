using Splitting.Pde.Tracing;

namespace Splitting.Pde.Cells;

/// <summary>One cell's step as formulas: from its time, signed step, state and source to its new state and error.</summary>
internal interface ICellScheme
{
    /// <summary>The estimate shrinks like <c>h</c> to this power.</summary>
    int ErrorOrder { get; }

    /// <summary>The evaluations and linear solves of one step, for the statistics.</summary>
    (int Evaluations, int Solves) Cost { get; }

    /// <summary>The new state, and the square of the norm of its error.</summary>
    (Expr[] Next, Expr ErrorSquared) Step(CellEquation equation, Expr h, Expr[] y);
}

/// <summary>A cell's equation during one step.</summary>
/// <param name="Graph">The rate law.</param>
/// <param name="TimeAt">The time at a fraction of the step.</param>
/// <param name="ClockRuns">False while a splitting holds the time still.</param>
/// <param name="Source">The constant that is added to each rate.</param>
/// <param name="Absolute">Each species' absolute tolerance.</param>
/// <param name="Relative">Each species' relative tolerance.</param>
internal sealed record CellEquation(
    RateGraph Graph,
    Func<double, Expr> TimeAt,
    Condition ClockRuns,
    Expr[] Source,
    Expr[] Absolute,
    Expr[] Relative
)
{
    /// <summary>
    /// Rejects a step that has jumped over a growing mode, which an L-stable scheme would damp with a small estimate. The
    /// sign of <c>det(shift·I − J)</c> shows it. A cell that is exactly at rest has nothing to grow.
    /// </summary>
    public static Expr GuardGrowth(Expr errorSquared, TracedLu lu, Expr shift)
    {
        Expr determinant = lu.InversePivots.Aggregate((Expr)1, (product, inverse) => product * shift * inverse.Real);
        return Expr.Select(determinant < 0 & errorSquared > 0, Expr.Max(errorSquared, 1e4), errorSquared);
    }

    public Expr[] TimeDerivative(Expr[] y) =>
        [.. Graph.TimeDerivative(TimeAt(0), y).Select(slope => Expr.Select(ClockRuns, slope, 0))];

    public Expr[] Slope(double fraction, Expr[] y) =>
        [.. Graph.Rates(TimeAt(fraction), y).Zip(Source, (rate, source) => rate + source)];

    /// <summary>The mean square of the error over its tolerance; NaN if <paramref name="after"/> is not finite.</summary>
    public Expr NormSquared(Expr[] error, Expr[] before, Expr[] after)
    {
        Expr sum = 0;
        for (int i = 0; i < error.Length; i++)
        {
            Expr ratio = error[i] / (Absolute[i] + Relative[i] * Expr.MaxMagnitude(before[i], after[i]));
            sum += ratio * ratio;
        }

        Expr total = after.Aggregate((a, b) => a + b);
        return sum / error.Length + (total - total);
    }
}
