namespace Splitting.LinearAlgebra;

/// <summary>A square matrix in compressed rows, with sorted columns and every diagonal entry present.</summary>
internal sealed class SparseRows
{
    private SparseRows(int[] starts, int[] columns) => (Starts, Columns, Values) = (starts, columns, new double[columns.Length]);

    public int Dimension => Starts.Length - 1;

    /// <summary>Row <c>i</c> has the positions from <c>Starts[i]</c> up to <c>Starts[i + 1]</c>.</summary>
    public int[] Starts { get; }

    public int[] Columns { get; }

    public double[] Values { get; }

    /// <summary>A matrix of zeros with room for these entries, which may repeat.</summary>
    public static SparseRows WithPattern(int dimension, IEnumerable<(int Row, int Column)> entries)
    {
        List<long> keys = [.. entries.Select(e => (long)e.Row << 32 | (uint)e.Column)];
        for (long i = 0; i < dimension; i++)
            keys.Add(i << 32 | i);
        keys.Sort();

        var starts = new int[dimension + 1];
        var columns = new List<int>(keys.Count);
        for (int k = 0; k < keys.Count; k++)
        {
            if (k > 0 && keys[k] == keys[k - 1])
                continue;
            columns.Add((int)keys[k]);
            starts[(keys[k] >> 32) + 1] = columns.Count;
        }

        return new SparseRows(starts, [.. columns]);
    }

    public static SparseRows Full(int dimension) =>
        WithPattern(dimension, Enumerable.Range(0, dimension * dimension).Select(k => (k / dimension, k % dimension)));

    /// <summary>A matrix of zeros that shares this one's pattern.</summary>
    public SparseRows EmptyCopy() => new(Starts, Columns);

    public IEnumerable<(int Row, int Column)> Entries()
    {
        for (int row = 0; row < Dimension; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                yield return (row, Columns[at]);
        }
    }

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public int PositionOf(int row, int column) => Starts[row] + ColumnsOf(row).BinarySearch(column);

    /// <summary><c>result += scale·A·x</c>.</summary>
    public void MultiplyAdd(double scale, ReadOnlySpan<double> x, Span<double> result)
    {
        (int[] starts, int[] columns, double[] values) = (Starts, Columns, Values);
        for (int row = 0; row < result.Length; row++)
        {
            double sum = 0;
            for (int at = starts[row]; at < starts[row + 1]; at++)
                sum += values[at] * x[columns[at]];
            result[row] += scale * sum;
        }
    }

    public double InfinityNorm()
    {
        double norm = 0;
        for (int row = 0; row < Dimension; row++)
        {
            double sum = 0;
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                sum += Math.Abs(Values[at]);
            norm = Math.Max(norm, sum);
        }

        return norm;
    }

    /// <summary>Writes <c>scale·A</c> row by row.</summary>
    public void CopyToDense(double scale, Span<double> dense)
    {
        dense.Clear();
        for (int row = 0; row < Dimension; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                dense[row * Dimension + Columns[at]] = scale * Values[at];
        }
    }
}
