using MathNet.Numerics.RootFinding;

namespace Splitting.SubSolvers;

/// <summary>
/// The stability polynomial <c>W(z)·Pₛ₋₄(z)</c> of a method of the ROCK4 type (Abdulle, SIAM J. Sci. Comput. 23, 2002). The
/// Pⱼ are orthogonal on <c>[−Interval, 0]</c> for W² times Chebyshev's weight, which makes the product nearly equioscillate,
/// and the quartic W makes it agree with eᶻ to order 4. Each depends on the other, so they are iterated together.
/// </summary>
internal sealed class RockPolynomial
{
    public const double Damping = 0.95;

    private readonly double[] _quartic = [.. ExponentialSeries().Select((c, k) => c * Math.Pow(0.7, k))];

    private RockPolynomial(int stages, double interval)
    {
        (Interval, Mu, Kappa) = (interval, new double[stages - 4], new double[stages - 4]);
        for (int round = 0; round < 16; round++)
        {
            Orthogonalize(stages + 1);
            MatchExponential();
        }
    }

    public double Interval { get; }

    /// <summary><c>Pⱼ₊₁ = (Mu[j]·z + 1 + Kappa[j]) Pⱼ − Kappa[j]·Pⱼ₋₁</c>.</summary>
    public double[] Mu { get; }

    public double[] Kappa { get; }

    /// <summary>W′(0): the part of the step that the four finishing stages cover.</summary>
    public double FinishLength => _quartic[1];

    /// <summary>The polynomial on the longest interval over which it stays within <see cref="Damping"/>.</summary>
    public static RockPolynomial Longest(int stages)
    {
        double guess = 0.351 * stages * stages - 2.8;
        return new(stages, Brent.FindRoot(l => new RockPolynomial(stages, l).Peak() - Damping, 0.95 * guess, 1.03 * guess, 1e-7));
    }

    public double Quartic(double z) => MathNet.Numerics.Polynomial.Evaluate(z, _quartic);

    private static double[] ExponentialSeries() => [1, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24];

    // The extremes crowd towards the ends as Chebyshev's do, so the samples do too.
    private double Peak()
    {
        int samples = 40 * (Mu.Length + 4);
        double peak = 0;
        for (int i = 0; i <= samples; i++)
        {
            double z = -1 - (Interval - 1) * (1 - double.CosPi((double)i / samples)) / 2,
                older = 0,
                p = 1;
            for (int j = 0; j < Mu.Length; j++)
                (older, p) = (p, (Mu[j] * z + 1 + Kappa[j]) * p - Kappa[j] * older);
            peak = Math.Max(peak, Math.Abs(p * Quartic(z)));
        }

        return peak;
    }

    // Stieltjes' procedure on Chebyshev–Gauss points, with the weight folded into unit vectors.
    private void Orthogonalize(int points)
    {
        double[] z = [.. Enumerable.Range(0, points).Select(i => -Interval * (1 - double.CosPi((i + 0.5) / points)) / 2)];
        double[] p = Array.ConvertAll(z, Quartic),
            older = new double[points];
        double b = 0,
            ratio = 1;
        Normalize(p);
        for (int j = 0; j < Mu.Length; j++)
        {
            double a = 0,
                before = ratio;
            for (int i = 0; i < points; i++)
                a += z[i] * p[i] * p[i];
            ratio = -a - b * b / before;
            (Mu[j], Kappa[j]) = (1 / ratio, b * b / (ratio * before));
            for (int i = 0; i < points; i++)
                older[i] = (z[i] - a) * p[i] - b * older[i];
            (older, p, b) = (p, older, Normalize(older));
        }

        static double Normalize(double[] v)
        {
            double length = Math.Sqrt(v.Sum(x => x * x));
            for (int i = 0; i < v.Length; i++)
                v[i] /= length;
            return length;
        }
    }

    // W becomes the Taylor polynomial of eᶻ/P.
    private void MatchExponential()
    {
        double[] older = new double[5],
            p = [1, 0, 0, 0, 0],
            target = ExponentialSeries();
        for (int j = 0; j < Mu.Length; j++)
        {
            for (int k = 0; k < 5; k++)
                older[k] = p[k] + Kappa[j] * (p[k] - older[k]) + (k > 0 ? Mu[j] * p[k - 1] : 0);
            (older, p) = (p, older);
        }

        for (int k = 0; k < 5; k++)
        {
            _quartic[k] = target[k];
            for (int i = 0; i < k; i++)
                _quartic[k] -= _quartic[i] * p[k - i];
        }
    }
}
