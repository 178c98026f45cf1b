namespace Splitting.Pde.Tracing;

/// <summary>
/// LU factors as formulas, so that the zeros of a sparse matrix cost nothing. The diagonal pivots are taken in Markowitz's
/// order, for little fill. Every cell runs the same code, so there is no pivoting by size.
/// </summary>
internal sealed class TracedLu
{
    private readonly ComplexExpr[,] _lu;
    private readonly List<int> _order = [];

    public TracedLu(ComplexExpr[,] matrix)
    {
        _lu = (ComplexExpr[,])matrix.Clone();
        List<int> remaining = [.. Enumerable.Range(0, matrix.GetLength(0))];
        while (remaining.Count > 0)
        {
            int k = remaining.MinBy(p =>
                (remaining.Count(j => !_lu[p, j].IsZero) - 1) * (remaining.Count(i => !_lu[i, p].IsZero) - 1)
            );
            remaining.Remove(k);
            _order.Add(k);
            _lu[k, k] = _lu[k, k].Reciprocal();
            foreach (int i in remaining.Where(i => !_lu[i, k].IsZero))
            {
                _lu[i, k] *= _lu[k, k];
                foreach (int j in remaining)
                    _lu[i, j] -= _lu[i, k] * _lu[k, j];
            }
        }
    }

    public IEnumerable<ComplexExpr> InversePivots => _order.Select(k => _lu[k, k]);

    /// <summary>For a real matrix.</summary>
    public Expr[] Solve(Expr[] b) => [.. Solve(Array.ConvertAll(b, value => new ComplexExpr(value, 0))).Select(x => x.Real)];

    public ComplexExpr[] Solve(ComplexExpr[] b)
    {
        ComplexExpr[] x = [.. b];
        for (int p = 0; p < x.Length; p++)
        {
            for (int q = 0; q < p; q++)
                x[_order[p]] -= _lu[_order[p], _order[q]] * x[_order[q]];
        }

        for (int p = x.Length - 1; p >= 0; p--)
        {
            for (int q = x.Length - 1; q > p; q--)
                x[_order[p]] -= _lu[_order[p], _order[q]] * x[_order[q]];
            x[_order[p]] *= _lu[_order[p], _order[p]];
        }

        return x;
    }
}
