namespace Splitting.Quadratures;

/// <summary>The Lagrange polynomials on distinct points of [0, 1], in barycentric form.</summary>
internal sealed class LagrangeBasis(double[] points)
{
    // Four is one over the capacity of [0, 1], which keeps the products near 1 for any number of points.
    private readonly double[] _weights =
    [
        .. points.Select(
            (x, j) => 1 / points.Where((_, i) => i != j).Aggregate(1.0, (product, other) => product * 4 * (x - other))
        ),
    ];

    /// <summary>Each node's Lagrange polynomial at t, for a few nodes that are used once.</summary>
    public static void Weigh(ReadOnlySpan<double> nodes, double t, Span<double> weights)
    {
        for (int j = 0; j < nodes.Length; j++)
        {
            weights[j] = 1;
            for (int k = 0; k < nodes.Length; k++)
                weights[j] *= k == j ? 1 : (t - nodes[k]) / (nodes[j] - nodes[k]);
        }
    }

    /// <summary>Writes each polynomial's value at <paramref name="x"/>.</summary>
    public void Evaluate(double x, Span<double> values)
    {
        double sum = 0,
            product = 0.25;
        for (int j = 0; j < points.Length; j++)
        {
            if (Math.Abs(x - points[j]) < 1e-200)
            {
                values.Clear();
                values[j] = 1;
                return;
            }

            sum += values[j] = _weights[j] / (x - points[j]);
            product *= 4 * (x - points[j]);
        }

        // Dividing by the sum is the more accurate form among the points, but the sum cancels outside them.
        double scale = x is >= 0 and <= 1 ? 1 / sum : product;
        for (int j = 0; j < points.Length; j++)
            values[j] *= scale;
    }
}
