using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.LinearAlgebra;

/// <summary>A weighted sum of sparse matrices whose patterns seldom change.</summary>
/// <param name="multipliers">For each part, null or a constant matrix that multiplies it from the left.</param>
internal sealed class SparseSum(params SparseRows?[] multipliers)
{
    private readonly int[]?[] _patterns = new int[multipliers.Length][];

    // For each part, where the entries that it yields lie in the sum.
    private readonly int[][] _positions = new int[multipliers.Length][];
    private SparseRows? _sum;

    /// <summary>The same matrix object for as long as the parts keep their patterns.</summary>
    public SparseRows Of(ReadOnlySpan<SparseRows> parts, ReadOnlySpan<double> weights)
    {
        for (int p = 0; p < parts.Length; p++)
        {
            if (parts[p].Columns != _patterns[p])
                Merge([.. parts]);
        }

        Array.Clear(_sum!.Values);
        for (int p = 0; p < parts.Length; p++)
            Add(multipliers[p], parts[p], weights[p], _positions[p], _sum.Values);
        return _sum;
    }

    [MethodImpl(Jit.Hot)]
    private static void Add(SparseRows? left, SparseRows part, double weight, int[] positions, double[] sum)
    {
        double[] values = part.Values;
        if (left is null)
        {
            for (int at = 0; at < values.Length; at++)
                sum[positions[at]] += weight * values[at];
            return;
        }

        for (int k = 0, next = 0; k < left.Values.Length; k++)
        {
            for (int at = part.Starts[left.Columns[k]]; at < part.Starts[left.Columns[k] + 1]; at++)
                sum[positions[next++]] += weight * left.Values[k] * values[at];
        }
    }

    private static IEnumerable<(int Row, int Column)> Entries(SparseRows? left, SparseRows part) =>
        left?.Entries().SelectMany(e => part.ColumnsOf(e.Column).ToArray(), (e, column) => (e.Row, column)) ?? part.Entries();

    private void Merge(SparseRows[] parts)
    {
        SparseRows sum = _sum = SparseRows.WithPattern(
            parts[0].Dimension,
            multipliers.Zip(parts, Entries).SelectMany(part => part)
        );
        for (int p = 0; p < parts.Length; p++)
        {
            _patterns[p] = parts[p].Columns;
            _positions[p] = [.. Entries(multipliers[p], parts[p]).Select(e => sum.PositionOf(e.Row, e.Column))];
        }
    }
}
