using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Splitting.Kernels;
using Splitting.Persistence;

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
        List<(int Row, int Column)> all = [.. entries, .. Enumerable.Range(0, dimension).Select(i => (i, i))];
        var starts = new int[dimension + 1];
        foreach ((int row, _) in all)
            starts[row + 1]++;
        for (int row = 0; row < dimension; row++)
            starts[row + 1] += starts[row];
        (int[] columns, int[] ends) = (new int[all.Count], starts[..dimension]);
        foreach ((int row, int column) in all)
            columns[ends[row]++] = column;

        // Each row is sorted, and moves up over the repeats.
        int count = 0;
        for (int row = 0, from = 0; row < dimension; from = ends[row++])
        {
            columns.AsSpan(from..ends[row]).Sort();
            for (int at = from, first = count; at < ends[row]; at++)
            {
                if (count == first || columns[at] != columns[count - 1])
                    columns[count++] = columns[at];
            }

            starts[row + 1] = count;
        }

        return new SparseRows(starts, columns[..count]);
    }

    /// <summary>The matrix with these entries. Those that repeat are added.</summary>
    public static SparseRows Of(int dimension, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        (int Row, int Column, double Value)[] all = [.. entries];
        SparseRows matrix = WithPattern(dimension, all.Select(e => (e.Row, e.Column)));
        foreach ((int row, int column, double value) in all)
            matrix.Values[matrix.PositionOf(row, column)] += value;
        return matrix;
    }

    /// <summary>A checked copy of the entries of a user's matrix that are not zero.</summary>
    public static SparseRows Of(Matrix<double> matrix, string name)
    {
        ArgumentNullException.ThrowIfNull(matrix, name);
        if (matrix.RowCount != matrix.ColumnCount || matrix.RowCount == 0)
            throw Errors.Argument(name, $"{name} is {matrix.RowCount} × {matrix.ColumnCount}; give a square one.");
        return Of(matrix.RowCount, matrix.EnumerateIndexed(Zeros.AllowSkip).Where(e => Counts(e.Item1, e.Item2, e.Item3)));

        bool Counts(int row, int column, double value) =>
            double.IsFinite(value)
                ? value != 0
                : throw Errors.OutOfRange(name, $"{name}[{row}, {column}] is {value}; give finite numbers.");
    }

    /// <summary>Passes a pattern, without its values. When loading, the result may be shared, so use an <see cref="EmptyCopy"/>.</summary>
    public static SparseRows? Persist(Archive archive, SparseRows? pattern, int dimension)
    {
        SparseRows? loaded = archive.Shared(pattern?.Columns, () =>
        {
            List<(int, int)> entries = [];
            for (int row = 0; row < dimension; row++)
            {
                ReadOnlySpan<int> columns = archive.IsLoading ? [] : pattern!.ColumnsOf(row);
                for (int k = 0, count = archive.Value(columns.Length, 0, dimension); k < count; k++)
                {
                    int column = archive.Value(archive.IsLoading ? 0 : columns[k], 0, dimension - 1);
                    if (archive.IsLoading)
                        entries.Add((row, column));
                }
            }

            return archive.IsLoading ? WithPattern(dimension, entries) : pattern!;
        });
        return archive.IsLoading ? loaded : pattern;
    }

    public static SparseRows Full(int dimension) =>
        WithPattern(dimension, Enumerable.Range(0, dimension * dimension).Select(k => (k / dimension, k % dimension)));

    /// <summary>A matrix of zeros that shares this one's pattern.</summary>
    public SparseRows EmptyCopy() => new(Starts, Columns);

    public SparseRows TransposedPattern() => WithPattern(Dimension, Entries().Select(e => (e.Column, e.Row)));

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
    [MethodImpl(Jit.Hot)]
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

    [MethodImpl(Jit.Hot)]
    public void ScaleRows(ReadOnlySpan<double> scales)
    {
        for (int row = 0; row < Dimension; row++)
        {
            for (int at = Starts[row]; at < Starts[row + 1]; at++)
                Values[at] *= scales[row];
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
