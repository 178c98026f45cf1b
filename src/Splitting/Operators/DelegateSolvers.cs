using Splitting.Persistence;

namespace Splitting.Operators;

/// <summary>A user's exact flow. It cannot take a source, so a sub-solver stands in when there is one.</summary>
internal sealed class DelegateFlow(ExactFlow flow, Deferred<IFlowSolver> fallback) : IFlowSolver
{
    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        if (!source.IsEmpty)
            return fallback.Value.TryAdvance(t, h, y, source);
        flow(t, h, y);
        return true;
    }

    public void Reset() => fallback.Made?.Reset();
}

internal sealed class DelegateImplicitSolver(ImplicitSolve solve) : IImplicitSolver
{
    public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y) => solve(t, gamma, b, y);
}

internal sealed class DelegateLinearizedSolver(LinearizedSolve solve, int dimension) : ILinearizedSolver
{
    private readonly double[] _y = new double[dimension];
    private double _t;

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _t = t;
        y.CopyTo(_y);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) => solve(_t, _y, gamma, b, x);
}
