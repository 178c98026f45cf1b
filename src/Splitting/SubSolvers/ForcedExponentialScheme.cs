using Splitting.LinearAlgebra;

namespace Splitting.SubSolvers;

/// <summary>
/// A step of <c>y′ = Ay + g(t)</c> that is exact for the polynomial through g at the step's Chebyshev points. The last
/// two Chebyshev coefficients, one even and one odd, estimate what the polynomial misses.
/// </summary>
internal sealed class ForcedExponentialScheme : EmbeddedScheme
{
    private const int Degree = 6;

    private static readonly double[] Nodes =
    [
        .. Enumerable.Range(0, Degree + 1).Select(j => (1 - double.CosPi((double)j / Degree)) / 2),
    ];
    private static readonly double[][] ToChebyshev = Table(CosineTransform),
        ToDerivatives = Table(DerivativeAtStart);

    private readonly Forcing _forcing;
    private readonly PhiCache _cache;
    private readonly double[][] _samples,
        _coefficients;
    private readonly double[] _start,
        _work;

    public ForcedExponentialScheme(Term term, SparseRows matrix, Forcing forcing)
        : base(term)
    {
        (_forcing, _cache) = (forcing, new PhiCache(matrix, Degree + 1, Context));
        (_samples, _coefficients, _start, _work) = (NewVectors(Degree + 1), NewVectors(Degree + 1), NewVector(), NewVector());
    }

    public override int ErrorOrder => Degree;

    public override double Attempt(in FlowPoint point, double h, Span<double> next)
    {
        // Sampling g less its first value keeps the rounding of a large constant out of the high coefficients.
        Sample(point.Time, _start);
        for (int j = 1; j <= Degree; j++)
        {
            Sample(point.Time + Nodes[j] * h, _samples[j]);
            Context.Vectors.Subtract(_samples[j], _start, _samples[j]);
        }

        for (int k = 0; k <= Degree; k++)
            Context.Vectors.AddStages(0, _start, 1, ToChebyshev[k], _samples, _coefficients[k]);
        if (!point.Source.IsEmpty)
            Context.Vectors.AddScaled(_start, 1, point.Source, _start);

        IPhiFunctions phi = _cache.For(h);
        next.Clear();
        for (int k = Degree; k >= 0; k--)
        {
            Context.Vectors.AddStages(k == 0 ? 1 : 0, _start, 1, ToDerivatives[k], _coefficients, _work);
            phi.MultiplyAdd(k + 1, h, _work, next);
        }

        phi.MultiplyAdd(0, 1, point.Y, next);

        // φ₂ has no zeros on the imaginary axis, where φ₁ would hide the error of an oscillator.
        double error = 0;
        for (int k = Degree - 1; k <= Degree; k++)
        {
            Array.Clear(_work);
            phi.MultiplyAdd(2, h, _coefficients[k], _work);
            error += Context.Tolerances.Norm(_work, point.Y, next);
        }

        return error;
    }

    private static double[][] Table(Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, Degree + 1).Select(k => Enumerable.Range(0, Degree + 1).Select(j => entry(k, j)).ToArray())];

    private static double CosineTransform(int k, int j) =>
        2.0 / Degree * (j % Degree == 0 ? 0.5 : 1) * (k % Degree == 0 ? 0.5 : 1) * double.CosPi((double)j * k / Degree);

    // The k-th derivative of Tⱼ(1 − 2θ) at θ = 0.
    private static double DerivativeAtStart(int k, int j) =>
        Enumerable.Range(0, k).Aggregate(1.0, (product, i) => product * -2 * (j * j - i * i) / (2 * i + 1));

    private void Sample(double t, double[] g)
    {
        Array.Clear(g);
        _forcing(Context.Run.Window.Clamp(t), g);
    }
}
