using Splitting.LinearAlgebra;

namespace Splitting.SubSolvers;

/// <summary>The exact flow of <c>y′ = Ay + c</c>: <c>exp(hA) y + h φ₁(hA) c</c>.</summary>
internal sealed class ExponentialFlow(SparseRows matrix, SolverContext context) : IFlowSolver
{
    private readonly PhiCache _cache = new(matrix, highest: 1, context);
    private readonly double[] _next = new double[matrix.Dimension];

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        IPhiFunctions phi = _cache.For(h);
        Array.Clear(_next);
        phi.MultiplyAdd(0, 1, y, _next);
        if (!source.IsEmpty)
            phi.MultiplyAdd(1, h, source, _next);
        _next.CopyTo(y);
        context.Counters.SubSteps++;
        return true;
    }
}
