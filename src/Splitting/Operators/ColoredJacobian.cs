using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>A Jacobian of known pattern by differences. Columns that share no row have one colour and move together.</summary>
internal sealed class ColoredJacobian
{
    private readonly int[][] _columnsOfColor;
    private readonly List<(int Row, int Position)>[] _entriesOfColumn;
    private readonly double[] _direction,
        _change;

    public ColoredJacobian(SparseRows matrix)
    {
        int n = matrix.Dimension,
            position = 0;
        (Matrix, _direction, _change) = (matrix, new double[n], new double[n]);
        _entriesOfColumn = [.. Enumerable.Range(0, n).Select(_ => new List<(int, int)>())];
        foreach ((int row, int column) in matrix.Entries())
            _entriesOfColumn[column].Add((row, position++));

        int[] colors = new int[n],
            takenBy = new int[n + 1];
        for (int column = 0; column < n; column++)
        {
            foreach ((int row, _) in _entriesOfColumn[column])
            {
                foreach (int other in matrix.ColumnsOf(row))
                {
                    if (other >= column)
                        break;
                    takenBy[colors[other]] = column + 1;
                }
            }

            while (takenBy[colors[column]] == column + 1)
                colors[column]++;
        }

        _columnsOfColor = [.. Enumerable.Range(0, n).GroupBy(column => colors[column]).Select(group => group.ToArray())];
    }

    public SparseRows Matrix { get; }

    public void Update(Differences differences)
    {
        Array.Clear(_direction);
        foreach (int[] columns in _columnsOfColor)
        {
            foreach (int column in columns)
                _direction[column] = differences.Steps[column];
            differences.Along(1, _direction, _change);

            // At the upper edge of the term's domain, such as a fraction that is 1, the other side may serve.
            double sign = Errors.FirstNotFinite(_change) < 0 ? 1 : -1;
            if (sign < 0)
                differences.Along(sign, _direction, _change);
            foreach (int column in columns)
            {
                foreach ((int row, int position) in _entriesOfColumn[column])
                    Matrix.Values[position] = sign * _change[row] / _direction[column];
                _direction[column] = 0;
            }
        }
    }
}
