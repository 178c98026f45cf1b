using Splitting.LinearAlgebra;

namespace Splitting.SubSolvers;

/// <summary>The exact flow of <c>y′ = Ay + c</c>: <c>exp(hA) y + h φ₁(hA) c</c>.</summary>
internal sealed class ExponentialFlow(SparseRows matrix, SolverContext context) : IFlowSolver
{
    private readonly PhiCache _cache = new(matrix, highest: 1, context.Counters);
    private readonly double[] _next = new double[matrix.Dimension];

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        PhiFunctions phi = _cache.For(h);
        Array.Clear(_next);
        phi.MultiplyAdd(0, 1, y, _next);
        if (!source.IsEmpty) phi.MultiplyAdd(1, h, source, _next);
        _next.CopyTo(y);
        context.Counters.SubSteps++;
        return true;
    }
}

/// <summary>The φ functions for the last few step sizes, since a splitting cycles through two or three.</summary>
internal sealed class PhiCache(SparseRows matrix, int highest, TermCounters counters)
{
    private readonly PhiFunctions[] _entries = [.. Enumerable.Range(0, 4).Select(_ => new PhiFunctions(matrix, highest))];
    private int _oldest;

    public PhiFunctions For(double h)
    {
        foreach (PhiFunctions entry in _entries)
        {
            if (entry.Step == h) return entry;
        }

        PhiFunctions fresh = _entries[_oldest];
        _oldest = (_oldest + 1) % _entries.Length;
        fresh.Compute(h);
        counters.Factorizations++;
        return fresh;
    }
}
