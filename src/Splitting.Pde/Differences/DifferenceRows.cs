namespace Splitting.Pde.Differences;

/// <summary>
/// One weight of a difference formula. The index is −1 or the point count for the value at an end that is not a point.
/// </summary>
internal readonly record struct Tap(int Index, double Weight);

/// <summary>The difference formula at each point of an axis, generated from the points.</summary>
internal static class DifferenceRows
{
    public static Tap[][] For(Axis axis, int derivative, int order, bool mirrored)
    {
        // Sites are the points, with any end that is not one. Distances are summed from gaps, so that equal ones stay equal.
        int n = axis.PointCount,
            half = order / 2;
        int first = axis.IsPeriodic || axis.Gaps[0] == 0 ? 0 : -1,
            last = axis.IsPeriodic || axis.Gaps[n] == 0 ? n - 1 : n;
        if (last - first < order)
            throw Errors.OutOfRange(
                nameof(order),
                $"order is {order}, which needs {order + 1} points on the axis; give more points or a lower order."
            );
        if (mirrored && (axis.IsPeriodic || first < 0 || last == n))
            throw Errors.Argument(
                nameof(mirrored),
                $"mirrored is true, but an end of the axis is not a point; use Axis.Uniform or Axis.FromPoints."
            );

        // Wide central formulas leave out the extra points, which are there for the one-sided ones.
        int[] regular =
        [
            .. Enumerable
                .Range(first, last - first + 1)
                .Where(i => order == 2 || (uint)i >= n || !axis.ExtraPoints.Contains(axis[i])),
        ];
        return
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                {
                    int at = Array.BinarySearch(regular, i);
                    int[] sites =
                        axis.IsPeriodic || mirrored ? [.. Enumerable.Range(i - half, order + 1)]
                        : at >= half && at + half < regular.Length ? regular[(at - half)..(at + half + 1)]
                        : [.. Enumerable.Range(2 * i < n ? first : last - order, order + 1)];
                    double[] weights = Weights(Array.ConvertAll(sites, site => Distance(i, site)), derivative);
                    return sites
                        .Zip(weights)
                        .GroupBy(tap => Fold(tap.First), (index, taps) => new Tap(index, taps.Sum(tap => tap.Second)))
                        .ToArray();
                }),
        ];

        int Fold(int site) =>
            axis.IsPeriodic ? (site + n) % n
            : !mirrored ? site
            : site < n ? Math.Abs(site)
            : 2 * (n - 1) - site;

        double GapBelow(int site) =>
            axis.Gaps[
                axis.IsPeriodic ? Fold(site)
                : mirrored ? Math.Max(Fold(site), Fold(site - 1))
                : site
            ];

        double Distance(int from, int to) =>
            Math.Sign(to - from) * Enumerable.Range(Math.Min(from, to) + 1, Math.Abs(to - from)).Sum(GapBelow);
    }

    // Each Lagrange polynomial is multiplied out about 0, as far as the term that is wanted.
    public static double[] Weights(double[] offsets, int derivative) =>
        [
            .. offsets.Select(
                (own, j) =>
                {
                    (double value, double slope, double curvature) = (1, 0, 0);
                    foreach (double other in offsets.Where((_, i) => i != j))
                        (value, slope, curvature) = (
                            -other * value / (own - other),
                            (value - other * slope) / (own - other),
                            (2 * slope - other * curvature) / (own - other)
                        );
                    return derivative == 0 ? value
                        : derivative == 1 ? slope
                        : curvature;
                }
            ),
        ];
}
