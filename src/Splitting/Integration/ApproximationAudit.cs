namespace Splitting.Integration;

/// <summary>Notices when the approximation of a preconditioned problem holds the solution still.</summary>
/// <remarks>
/// An approximation that is far stiffer than F, in the direction in which the solution moves, cancels that motion. Every error
/// estimate is then small too, so the two are compared directly.
/// </remarks>
internal sealed class ApproximationAudit(StepperContext context)
{
    private const double MostExcess = 100;

    private readonly double[][] _vectors = context.NewVectors(6);

    /// <summary>Null unless the problem came from <see cref="SplitProblem.Preconditioned(ISplitOperator)"/>.</summary>
    public static ApproximationAudit? For(StepperContext context) =>
        context.Terms.Any(term => term.Is(OperatorTraits.Subtracts)) ? new(context) : null;

    /// <summary>True if a step of <paramref name="h"/> from <paramref name="y"/> cannot be trusted.</summary>
    public bool Freezes(double t, double h, ReadOnlySpan<double> y)
    {
        (double[] whole, double[] solved, double[] moved) = (_vectors[0], _vectors[1], _vectors[2]);
        (double[] wholeChange, double[] solvedChange) = (_vectors[3], _vectors[4]);
        Evaluate(t, y, whole, solved);
        double speed = context.Tolerances.Norm(whole, y, y);
        if (!(Math.Abs(h) * speed > 0.01))
            return false;

        // The move has the size of the tolerance, so each change is a rate in units of 1/time.
        context.Vectors.AddScaled(y, Math.Sign(h) / speed, whole, moved);
        Evaluate(t, moved, wholeChange, solvedChange);
        context.Vectors.Subtract(wholeChange, whole, wholeChange);
        context.Vectors.Subtract(solvedChange, solved, solvedChange);
        double stiffness = context.Tolerances.Norm(solvedChange, y, y);
        return Math.Abs(h) * stiffness > 1 && stiffness > MostExcess * context.Tolerances.Norm(wholeChange, y, y);
    }

    private void Evaluate(double t, ReadOnlySpan<double> y, Span<double> whole, Span<double> solved)
    {
        whole.Clear();
        solved.Clear();
        for (int j = 0; j < context.Terms.Count; j++)
        {
            context.Terms[j].Evaluate(t, y, _vectors[5]);
            context.Vectors.AddScaled(whole, 1, _vectors[5], whole);
            if (!context.Terms[j].IsExplicit)
                context.Vectors.AddScaled(solved, 1, _vectors[5], solved);
        }
    }
}
