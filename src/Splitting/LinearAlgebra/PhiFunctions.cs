using System.Numerics;
using System.Runtime.CompilerServices;

namespace Splitting.LinearAlgebra;

/// <summary>The φ functions of one multiple of a matrix.</summary>
internal interface IPhiFunctions
{
    /// <summary>The h of the last <see cref="Compute"/>.</summary>
    double Step { get; }

    void Compute(double h);

    /// <summary><c>result += scale·φₖ(hA)·x</c>.</summary>
    void MultiplyAdd(int k, double scale, ReadOnlySpan<double> x, Span<double> result);
}

/// <summary>
/// <c>φ₀(hA) = exp(hA)</c> and <c>φₖ(hA) = Σ (hA)ʲ/(j + k)!</c> for a small matrix, by a Taylor series and squaring.
/// </summary>
/// <remarks>
/// Squaring a matrix close to I loses a bit each time, which costs a stiff matrix's slow modes many digits. So the
/// exponential is held as M + D, where the diagonal D is 1 while that entry of the exponential is near 1 and else 0.
/// </remarks>
internal sealed class PhiFunctions<T>(SparseRows matrix, int highest) : IPhiFunctions
    where T : struct, IAdditionOperators<T, T, T>, IMultiplyOperators<T, T, T>
{
    private const double TaylorRadius = 0.25;

    private static readonly int TaylorTerms = typeof(T) == typeof(double) ? 13 : 22;
    private static readonly T[] InverseFactorials =
    [
        .. Enumerable
            .Range(0, 32)
            .Select(k =>
                Enumerable.Range(1, k).Aggregate(From(1), (product, factor) => product * From(DoubleDouble.Reciprocal(factor)))
            ),
    ];

    private readonly int _n = matrix.Dimension;
    private readonly T[][] _phi = [.. Enumerable.Range(0, highest + 1).Select(_ => new T[matrix.Dimension * matrix.Dimension])];
    private readonly T[] _scaled = new T[matrix.Dimension * matrix.Dimension],
        _product = new T[matrix.Dimension * matrix.Dimension];
    private readonly double[] _d = new double[matrix.Dimension];

    public double Step { get; private set; } = double.NaN;

    public void Compute(double h)
    {
        Step = h;
        double norm = Math.Abs(h) * matrix.InfinityNorm();
        int squarings = norm <= TaylorRadius ? 0 : Math.Min(Math.ILogB(norm / TaylorRadius), 1100) + 1;
        for (int row = 0; row < _n; row++)
        {
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++)
                _scaled[row * _n + matrix.Columns[at]] = From(Math.ScaleB(h, -squarings)) * From(matrix.Values[at]);
        }

        SumSeries();
        for (int i = 0; i < squarings; i++)
            DoubleTheStep();
    }

    public void MultiplyAdd(int k, double scale, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < _n; i++)
        {
            T sum = default;
            for (int j = 0; j < _n; j++)
                sum += _phi[k][i * _n + j] * From(x[j]);
            result[i] += scale * Round(k == 0 ? sum + From(_d[i] * x[i]) : sum);
        }
    }

    // T is double or DoubleDouble.
    private static T From(DoubleDouble value) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<double, T>(value.High) : Unsafe.BitCast<DoubleDouble, T>(value);

    private static double Round(T value) =>
        typeof(T) == typeof(double) ? Unsafe.BitCast<T, double>(value) : Unsafe.BitCast<T, DoubleDouble>(value).High;

    // Horner's rule φₖ = I/k! + X φₖ₊₁ passes through every lower function on its way down.
    private void SumSeries()
    {
        T[] above = _phi[highest];
        Array.Clear(above);
        for (int k = highest + TaylorTerms; k >= 0; k--)
        {
            Multiply(_scaled, above);
            for (int i = 0; i < _n && k > 0; i++)
                _product[i * _n + i] += InverseFactorials[k];
            _product.CopyTo(above = _phi[Math.Min(k, highest)], 0);
        }

        Array.Fill(_d, 1);
    }

    // φₖ(2X) = (exp(X) φₖ(X) + Σ φⱼ(X)/(k − j)!) / 2ᵏ over j = 1..k.
    private void DoubleTheStep()
    {
        T[] m = _phi[0];
        for (int k = highest; k >= 0; k--)
        {
            Multiply(m, _phi[k]);
            T scale = From(Math.ScaleB(1, -k));
            for (int i = 0, at = 0; i < _n; i++)
            {
                for (int column = 0; column < _n; column++, at++)
                {
                    T sum = _product[at] + From(k == 0 ? _d[i] + _d[column] : _d[i]) * _phi[k][at];
                    for (int j = 1; j <= k; j++)
                        sum += InverseFactorials[k - j] * _phi[j][at];
                    _phi[k][at] = scale * sum;
                }
            }
        }

        for (int i = 0; i < _n; i++)
        {
            if (_d[i] == 1 && Round(m[i * _n + i]) < -0.5)
                (_d[i], m[i * _n + i]) = (0, m[i * _n + i] + From(1));
        }
    }

    private void Multiply(T[] a, T[] b)
    {
        Array.Clear(_product);
        for (int i = 0; i < _n; i++)
        {
            Span<T> row = _product.AsSpan(i * _n, _n);
            for (int k = 0; k < _n; k++)
            {
                T factor = a[i * _n + k];
                ReadOnlySpan<T> other = b.AsSpan(k * _n, _n);
                for (int j = 0; j < row.Length && Round(factor) != 0; j++)
                    row[j] += factor * other[j];
            }
        }
    }
}
