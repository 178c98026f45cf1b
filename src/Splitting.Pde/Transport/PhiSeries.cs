namespace Splitting.Pde.Transport;

/// <summary>The Chebyshev series of <c>φ₁(z) = (eᶻ − 1)/z</c> on <c>−length ≤ z ≤ 0</c>, in <c>x = 1 + 2z/length</c>.</summary>
/// <remarks>
/// With a = length/2, <c>eᶻ = Σ′ bₖTₖ(x)</c> where <c>bₖ = 2e⁻ᵃIₖ(a)</c>. Dividing <c>Tₖ − 1</c> by <c>x − 1</c> gives
/// Fejér's kernel, so φ₁ has the coefficients <c>cⱼ = (2/a) Σ (k − j) bₖ</c> over k &gt; j. All are positive, and they
/// sum to 1. MathNet's Bessel functions would allocate in every step; Miller's backward recurrence does not.
/// </remarks>
internal sealed class PhiSeries
{
    /// <summary>The longest interval for one series.</summary>
    public const double Longest = 40_000;

    private readonly double[] _coefficients = new double[TermsFor(Longest) + 1];

    /// <summary>The coefficients up to where the rest sum to less than <paramref name="tail"/>.</summary>
    public ReadOnlySpan<double> Compute(double length, double tail)
    {
        double[] c = _coefficients;
        double a = Math.Max(length / 2, 1e-100),
            ratio = 0;
        int last = TermsFor(length);
        for (int k = last; k >= 1; k--)
            c[k] = ratio = a / (2 * k + a * ratio);
        c[0] = 1;
        for (int k = 1; k <= last; k++)
            c[k] *= c[k - 1];

        double beyond = 0,
            moment = 0,
            total = 0;
        for (int j = last; j >= 0; j--)
        {
            moment += beyond;
            beyond += c[j];
            total += c[j] = j == 0 ? moment / 2 : moment;
        }

        // What is cut off goes to the constant, so that the smoothest modes, which last longest, stay exact.
        double dropped = 0;
        while (last > 0 && dropped + c[last] <= tail * total)
            dropped += c[last--];
        c[0] += dropped;
        for (int j = 0; j <= last; j++)
            c[j] /= total;
        return c.AsSpan(0, last + 1);
    }

    // The Bessel functions fall like exp(−k²/length), to below rounding here.
    private static int TermsFor(double length) => 16 + (int)(6.7 * Math.Sqrt(length));
}
