namespace Splitting.SubSolvers;

/// <summary><c>y⁺ = y + h((1 − θ) F(t, y) + θ F(t + h, y⁺) + c)</c>.</summary>
internal sealed class ThetaFlow(Term term, double theta) : IFlowSolver
{
    private readonly double[] _b = new double[term.Context.Dimension];

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        if (theta < 1)
            term.Evaluate(t, y, _b);
        term.Context.Vectors.AddScaled(y, (1 - theta) * h, theta < 1 ? _b : y, _b);
        if (!source.IsEmpty)
            term.Context.Vectors.AddScaled(_b, h, source, _b);
        term.Context.Counters.SubSteps++;
        if (theta > 0)
            return term.Context.CheckFinite(t, _b) && term.TrySolve(t + h, theta * h, _b, y);
        _b.CopyTo(y);
        return true;
    }
}
