namespace Splitting.Quadratures;

/// <summary>The roots of Jacobi polynomials, which are the free nodes of every Gauss-type rule.</summary>
internal static class JacobiRoots
{
    /// <summary>The roots in (−1, 1), ascending, each with the polynomial's slope there.</summary>
    public static (double X, double Slope)[] Of(int degree, int alpha, int beta) =>
        [
            .. Enumerable
                .Range(0, degree)
                .Select(k =>
                {
                    // Szegő's asymptotic position is near enough for Newton's method to find this root and no other.
                    double x = double.CosPi((degree - k + alpha / 2.0 - 0.25) / (degree + (alpha + beta + 1) / 2.0));
                    for (int iteration = 0; iteration < 8; iteration++)
                    {
                        (double value, double slope) = Evaluate(degree, alpha, beta, x);
                        x -= value / slope;
                    }

                    return (x, Evaluate(degree, alpha, beta, x).Slope);
                }),
        ];

    private static (double Value, double Slope) Evaluate(int degree, double a, double b, double x)
    {
        (double older, double olderSlope, double value, double slope) = (1, 0, (a - b + (a + b + 2) * x) / 2, (a + b + 2) / 2);
        for (int n = 2; n <= degree; n++)
        {
            double s = 2 * n + a + b,
                scale = 2 * n * (n + a + b) * (s - 2),
                back = 2 * (n + a - 1) * (n + b - 1) * s;
            double tilt = (s - 1) * s * (s - 2),
                factor = tilt * x + (s - 1) * (a * a - b * b);
            (older, olderSlope, value, slope) = (
                value,
                slope,
                (factor * value - back * older) / scale,
                (factor * slope + tilt * value - back * olderSlope) / scale
            );
        }

        return (value, slope);
    }
}
