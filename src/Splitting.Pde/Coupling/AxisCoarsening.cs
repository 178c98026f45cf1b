using Splitting.Kernels;
using Splitting.Pde.Transport;

namespace Splitting.Pde.Coupling;

/// <summary>An axis with half as many intervals, whether or not their number is even, and the moves between the two.</summary>
internal static class AxisCoarsening
{
    /// <summary>The last step is to one point in the middle.</summary>
    public static Axis Halved(Axis axis)
    {
        if (axis.PointCount == 2 && (axis.IsPeriodic || axis.Gaps[0] + axis.Gaps[^1] == 0))
            return Axis.Interior(axis.From, axis.To, 1);
        if (axis.IsPeriodic)
            return Axis.Periodic(axis.From, axis.To, (axis.PointCount + 1) / 2);

        double[] nodes = Nodes(axis);
        int intervals = nodes.Length / 2;
        Axis halved = axis.IsEven
            ? Axis.Uniform(axis.From, axis.To, intervals + 1)
            : Axis.FromPoints([
                .. Enumerable.Range(0, intervals).Select(k => Between((double)k * (nodes.Length - 1) / intervals)),
                axis.To,
            ]);
        halved = axis.Gaps[0] == 0 ? halved : halved.WithoutLowerEnd();
        return axis.Gaps[^1] == 0 ? halved : halved.WithoutUpperEnd();

        double Between(double index) => double.Lerp(nodes[(int)index], nodes[(int)index + 1], index % 1);
    }

    /// <summary>The same diffusion, with no boundary data, on another grid.</summary>
    public static AxisStencil Rediscretized(AxisStencil fine, CartesianGrid grid) =>
        new(
            fine.Setup with
            {
                Grid = grid,
                Lower = Homogeneous(fine.BoundaryAt(0)),
                Upper = Homogeneous(fine.BoundaryAt(fine.Length)),
            }
        );

    /// <summary>Linear interpolation, its adjoint, which conserves the integral, and the mean with the adjoint's weights.</summary>
    public static (RowMix Interpolate, RowMix Restrict, RowMix Average) Moves(AxisStencil fine, AxisStencil coarse)
    {
        (int Row, double Weight)[][] taps = [.. Interpolation(fine.Axis, coarse)];
        List<(int Row, double Weight)>[] shares = [.. Enumerable.Range(0, coarse.Length).Select(_ => new List<(int, double)>())];
        for (int i = 0; i < taps.Length; i++)
        {
            foreach ((int k, double weight) in taps[i])
                shares[k].Add((i, weight * fine.Volume(i)));
        }

        return (new(coarse.Length, taps), Divided(coarse.Volume), Divided(k => shares[k].Sum(tap => tap.Weight)));

        RowMix Divided(Func<int, double> divisor) =>
            new(fine.Length, shares.Select((row, k) => row.Select(tap => (tap.Row, tap.Weight / divisor(k)))));
    }

    private static Boundary Homogeneous(Boundary? end) =>
        end is null || double.IsNaN(end.Transfer) ? Boundary.NoFlux
        : end.IsDirichlet ? Boundary.Dirichlet(0)
        : Boundary.Robin(end.Transfer, 0);

    /// <summary>The points, and any end that is not one.</summary>
    private static double[] Nodes(Axis axis) => [.. axis.Points.Prepend(axis.From).Append(axis.To).Distinct()];

    private static IEnumerable<(int, double)[]> Interpolation(Axis fine, AxisStencil coarse)
    {
        double[] nodes = Nodes(coarse.Axis);
        int firstPoint = nodes[0] == coarse.Axis[0] ? 0 : 1;
        for (int i = 0, k = 0; i < fine.PointCount; i++)
        {
            while (k + 2 < nodes.Length && nodes[k + 1] <= fine[i])
                k++;
            double share = (fine[i] - nodes[k]) / (nodes[k + 1] - nodes[k]);
            (int Point, double Weight)[] both = [(PointOf(k), 1 - share), (PointOf(k + 1), share)];
            yield return [.. both.Where(tap => tap.Point >= 0 && tap.Weight > 1e-12)];
        }

        // A wall holds 0 if its value is given, and otherwise the value beside it.
        int PointOf(int node)
        {
            int point = node - firstPoint;
            return coarse.IsPeriodic ? point % coarse.Length
                : (uint)point < coarse.Length || !coarse.BoundaryAt(point < 0 ? 0 : coarse.Length)!.IsDirichlet
                    ? Math.Clamp(point, 0, coarse.Length - 1)
                : -1;
        }
    }
}
