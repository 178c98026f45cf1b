namespace Splitting.LinearAlgebra;

/// <summary>
/// <c>φ₀(hA) = exp(hA)</c> and <c>φₖ(hA) = Σ (hA)ʲ/(j + k)!</c> for a small matrix, by a Taylor series and squaring.
/// </summary>
/// <remarks>
/// Squaring a matrix close to I loses a bit each time, which costs a stiff matrix's slow modes many digits. So the
/// exponential is held as M + D, where the diagonal D is 1 while that entry of the exponential is near 1 and else 0.
/// </remarks>
internal sealed class PhiFunctions(SparseRows matrix, int highest)
{
    private const int TaylorTerms = 13;
    private const double TaylorRadius = 0.25;

    private static readonly double[] InverseFactorials =
        [.. Enumerable.Range(0, 32).Select(k => 1 / MathNet.Numerics.SpecialFunctions.Factorial(k))];

    private readonly int _n = matrix.Dimension;
    private readonly double[][] _phi = [.. Enumerable.Range(0, highest + 1).Select(_ => new double[matrix.Dimension * matrix.Dimension])];
    private readonly double[] _scaled = new double[matrix.Dimension * matrix.Dimension], _d = new double[matrix.Dimension];
    private readonly double[] _product = new double[matrix.Dimension * matrix.Dimension];

    /// <summary>The h of the last <see cref="Compute"/>.</summary>
    public double Step { get; private set; } = double.NaN;

    public void Compute(double h)
    {
        Step = h;
        double norm = 0;
        for (int row = 0; row < _n; row++)
        {
            double sum = 0;
            for (int at = matrix.Starts[row]; at < matrix.Starts[row + 1]; at++) sum += Math.Abs(h * matrix.Values[at]);
            norm = Math.Max(norm, sum);
        }

        int squarings = norm <= TaylorRadius ? 0 : Math.Min(Math.ILogB(norm / TaylorRadius), 1100) + 1;
        matrix.CopyToDense(Math.ScaleB(h, -squarings), _scaled);
        SumSeries();
        for (int i = 0; i < squarings; i++) DoubleTheStep();
    }

    /// <summary><c>result += scale·φₖ(hA)·x</c>.</summary>
    public void MultiplyAdd(int k, double scale, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < _n; i++)
        {
            double sum = 0;
            for (int j = 0; j < _n; j++) sum += _phi[k][i * _n + j] * x[j];
            result[i] += scale * (k == 0 ? sum + _d[i] * x[i] : sum);
        }
    }

    // Horner's rule φₖ = I/k! + X φₖ₊₁ passes through every lower function on its way down.
    private void SumSeries()
    {
        double[] above = _phi[highest];
        Array.Clear(above);
        for (int k = highest + TaylorTerms; k >= 0; k--)
        {
            Multiply(_scaled, above);
            for (int i = 0; i < _n && k > 0; i++) _product[i * _n + i] += InverseFactorials[k];
            _product.CopyTo(above = _phi[Math.Min(k, highest)], 0);
        }

        Array.Fill(_d, 1);
    }

    // φₖ(2X) = (exp(X) φₖ(X) + Σ φⱼ(X)/(k − j)!) / 2ᵏ over j = 1..k.
    private void DoubleTheStep()
    {
        double[] m = _phi[0];
        for (int k = highest; k >= 0; k--)
        {
            Multiply(m, _phi[k]);
            double scale = Math.ScaleB(1, -k);
            for (int i = 0, at = 0; i < _n; i++)
            {
                for (int column = 0; column < _n; column++, at++)
                {
                    double sum = _product[at] + (k == 0 ? _d[i] + _d[column] : _d[i]) * _phi[k][at];
                    for (int j = 1; j <= k; j++) sum += InverseFactorials[k - j] * _phi[j][at];
                    _phi[k][at] = scale * sum;
                }
            }
        }

        for (int i = 0; i < _n; i++)
        {
            if (_d[i] == 1 && m[i * _n + i] < -0.5) (_d[i], m[i * _n + i]) = (0, m[i * _n + i] + 1);
        }
    }

    private void Multiply(double[] a, double[] b)
    {
        Array.Clear(_product);
        for (int i = 0; i < _n; i++)
        {
            Span<double> row = _product.AsSpan(i * _n, _n);
            for (int k = 0; k < _n; k++)
            {
                double factor = a[i * _n + k];
                ReadOnlySpan<double> other = b.AsSpan(k * _n, _n);
                for (int j = 0; j < row.Length && factor != 0; j++) row[j] += factor * other[j];
            }
        }
    }
}
