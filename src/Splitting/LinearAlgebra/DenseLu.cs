using System.Numerics.Tensors;

namespace Splitting.LinearAlgebra;

/// <summary>LU with partial pivoting, in place: MathNet's would allocate a new matrix for every step.</summary>
internal sealed class DenseLu(int n) : IShiftedFactors
{
    // Shorter rows are done before a vector routine has checked its arguments.
    private const int LongRow = 16;

    private readonly double[] _lu = new double[Sizes.Of(n, n)];
    private readonly int[] _pivots = new int[n];

    public bool DeterminantIsNegative { get; private set; }

    public long EntryCount => _lu.Length;

    public bool TryFactor(SparseRows matrix, double shift, double gamma)
    {
        DeterminantIsNegative = false;
        matrix.CopyToDense(-gamma, _lu);
        for (int i = 0; i < n; i++)
            _lu[i * n + i] += shift;
        for (int k = 0; k < n; k++)
        {
            SwapInPivot(k);
            double inverse = _lu[k * n + k] = 1 / _lu[k * n + k];
            if (!double.IsFinite(inverse) || inverse == 0)
                return false;
            DeterminantIsNegative ^= (inverse < 0) ^ (_pivots[k] != k);
            ReadOnlySpan<double> pivotRow = Row(k)[(k + 1)..];
            for (int i = k + 1; i < n; i++)
            {
                double multiplier = _lu[i * n + k] *= inverse;
                if (multiplier != 0)
                    AddScaled(-multiplier, pivotRow, Row(i)[(k + 1)..]);
            }
        }

        return true;
    }

    public void SolveInPlace(Span<double> x, Span<double> scratch)
    {
        for (int k = 0; k < n; k++)
            (x[k], x[_pivots[k]]) = (x[_pivots[k]], x[k]);
        for (int i = 1; i < n; i++)
            x[i] -= Dot(Row(i)[..i], x[..i]);
        for (int i = n - 1; i >= 0; i--)
            x[i] = (x[i] - Dot(Row(i)[(i + 1)..], x[(i + 1)..])) * _lu[i * n + i];
    }

    private static void AddScaled(double scale, ReadOnlySpan<double> x, Span<double> y)
    {
        if (x.Length >= LongRow)
            TensorPrimitives.MultiplyAdd(x, scale, y, y);
        else
            for (int j = 0; j < x.Length; j++)
                y[j] += scale * x[j];
    }

    // TensorPrimitives.Dot groups its sum by where the arrays lie in memory, which would make the bits vary between runs.
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int j = 0; j < x.Length; j++)
            sum += x[j] * y[j];
        return sum;
    }

    private Span<double> Row(int i) => _lu.AsSpan(i * n, n);

    private void SwapInPivot(int k)
    {
        int best = k;
        for (int i = k + 1; i < n; i++)
        {
            if (Math.Abs(_lu[i * n + k]) > Math.Abs(_lu[best * n + k]))
                best = i;
        }

        _pivots[k] = best;
        for (int j = 0; j < n && best != k; j++)
            (_lu[k * n + j], _lu[best * n + j]) = (_lu[best * n + j], _lu[k * n + j]);
    }
}
