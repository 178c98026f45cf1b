using System.Collections.Concurrent;

namespace Splitting.Pde.Coupling;

/// <summary>The roots of Chebyshev's polynomial on [−1, 1], in an order in which sweeps with them are stable.</summary>
internal static class ChebyshevRoots
{
    private const int Few = 8;

    private static readonly ConcurrentDictionary<int, double[]> Known = new(
        Enumerable.Range(1, Few).ToDictionary(n => n, Alternating)
    );

    public static double[] Of(int count) => Known.GetOrAdd(count, Leja);

    // Every second root comes first, so each half also damps.
    private static double[] Alternating(int count) =>
        [.. Enumerable.Range(0, count).Select(k => Root(k < count / 2 ? 2 * k + 1 : 2 * (k - count / 2), count))];

    // Each root is the one where the product so far is greatest, which keeps the partial products small.
    private static double[] Leja(int count)
    {
        double[] roots = [.. Enumerable.Range(0, count).Select(k => Root(k, count))],
            sizes = new double[count];
        for (int k = 1; k < count; k++)
        {
            for (int j = k; j < count; j++)
                sizes[j] += Math.Log(Math.Abs(roots[j] - roots[k - 1]));
            int best = Enumerable.Range(k, count - k).MaxBy(j => sizes[j]);
            (roots[k], roots[best], sizes[k], sizes[best]) = (roots[best], roots[k], sizes[best], sizes[k]);
        }

        return roots;
    }

    private static double Root(int k, int count) => double.CosPi((k + 0.5) / count);
}
