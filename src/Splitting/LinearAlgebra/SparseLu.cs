using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.LinearAlgebra;

/// <summary>
/// Sparse LU in a fixed minimum-degree order, without pivoting. Where the fill would be too great it keeps only the
/// matrix's own pattern, and is then a preconditioner.
/// </summary>
internal sealed class SparseLu : IShiftedFactors
{
    // Beyond this many multiplications for each entry of the matrix, iterating is cheaper than factoring.
    private const double WorkForEachEntry = 600;

    // Solvers for several γ share a pattern, and ordering it costs many factorisations.
    private static readonly ConditionalWeakTable<int[], Layout> Layouts = [];

    private readonly SparseRows _factors;
    private readonly int[] _order,
        _diagonal,
        _positions;
    private readonly double[] _row;

    public SparseLu(SparseRows pattern)
    {
        (SparseRows factors, _order, _diagonal, _positions, IsComplete) = Layouts.GetValue(pattern.Columns, _ =>
            Analyze(pattern)
        );
        (_factors, _row) = (factors.EmptyCopy(), new double[pattern.Dimension]);
    }

    public bool IsComplete { get; }

    public bool DeterminantIsNegative { get; private set; }

    public long EntryCount => _factors.Values.Length;

    [MethodImpl(Jit.Hot)]
    public bool TryFactor(SparseRows matrix, double shift, double gamma)
    {
        (int[] starts, int[] columns, double[] values, double[] row) = (_factors.Starts, _factors.Columns, _factors.Values, _row);
        DeterminantIsNegative = false;
        Array.Clear(values);
        for (int at = 0; at < _positions.Length; at++)
            values[_positions[at]] = -gamma * matrix.Values[at];

        // Updates that fall outside the pattern land in parts of the dense row that are never read.
        for (int i = 0; i < row.Length; i++)
        {
            for (int at = starts[i]; at < starts[i + 1]; at++)
                row[columns[at]] = values[at];
            row[i] += shift;
            for (int at = starts[i]; at < _diagonal[i]; at++)
            {
                int k = columns[at],
                    end = starts[k + 1];
                double multiplier = row[k] *= values[_diagonal[k]];
                for (int u = _diagonal[k] + 1; u < end; u++)
                    row[columns[u]] -= multiplier * values[u];
            }

            row[i] = 1 / row[i];
            if (!double.IsFinite(row[i]) || row[i] == 0)
                return false;
            DeterminantIsNegative ^= row[i] < 0;
            for (int at = starts[i]; at < starts[i + 1]; at++)
                values[at] = row[columns[at]];
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void SolveInPlace(Span<double> x, Span<double> scratch)
    {
        (int[] starts, int[] columns, double[] values) = (_factors.Starts, _factors.Columns, _factors.Values);
        Span<double> z = scratch[..x.Length];
        for (int i = 0; i < z.Length; i++)
        {
            double sum = x[_order[i]];
            for (int at = starts[i]; at < _diagonal[i]; at++)
                sum -= values[at] * z[columns[at]];
            z[i] = sum;
        }

        for (int i = z.Length - 1; i >= 0; i--)
        {
            double sum = z[i];
            for (int at = _diagonal[i] + 1; at < starts[i + 1]; at++)
                sum -= values[at] * z[columns[at]];
            x[_order[i]] = z[i] = sum * values[_diagonal[i]];
        }
    }

    private static Layout Analyze(SparseRows pattern)
    {
        int n = pattern.Dimension;
        var elimination = MinimumDegree.Eliminate(pattern, 1e7 + WorkForEachEntry * pattern.Values.Length);
        int[] order = elimination?.Order ?? [.. Enumerable.Range(0, n)],
            rank = new int[n];
        for (int k = 0; k < n; k++)
            rank[order[k]] = k;

        SparseRows factors = SparseRows.WithPattern(
            n,
            elimination is var (_, neighbours) ? Filled(neighbours, rank) : pattern.Entries()
        );
        int[] diagonal = [.. Enumerable.Range(0, n).Select(i => factors.PositionOf(i, i))];
        return new(
            factors,
            order,
            diagonal,
            [.. pattern.Entries().Select(e => factors.PositionOf(rank[e.Row], rank[e.Column]))],
            elimination is not null
        );
    }

    private static IEnumerable<(int, int)> Filled(List<int>[] neighbours, int[] rank)
    {
        for (int v = 0; v < rank.Length; v++)
        {
            foreach (int u in neighbours[v])
            {
                yield return (rank[v], rank[u]);
                yield return (rank[u], rank[v]);
            }
        }
    }

    private sealed record Layout(SparseRows Factors, int[] Order, int[] Diagonal, int[] Positions, bool IsComplete);
}
