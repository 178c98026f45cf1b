using Splitting.Kernels;
using Splitting.Pde.Slabs;

namespace Splitting.Pde;

/// <summary>
/// The points along one direction of a grid. Each point is an unknown; an end of the axis may or may not be one.
/// </summary>
public sealed class Axis
{
    private readonly double[] _points;

    private Axis(double from, double to, double[] points, double[] gaps, bool periodic)
    {
        (From, To, _points, Gaps, IsPeriodic) = (from, to, points, gaps, periodic);
    }

    /// <summary>The number of points.</summary>
    public int PointCount => _points.Length;

    /// <summary>A copy of the coordinates, ascending.</summary>
    public double[] Points => [.. _points];

    internal double From { get; }

    internal double To { get; }

    internal bool IsPeriodic { get; }

    internal bool IsEven => Gaps.All(gap => gap == 0 || gap == Gaps[1] || Gaps[1] == 0);

    /// <summary>
    /// <c>Gaps[i]</c> lies below point i, and the last lies above the last point. It is 0 at an end that is a point.
    /// They are kept apart from the points so that equal gaps are equal to the bit.
    /// </summary>
    internal double[] Gaps { get; }

    /// <summary>The coordinates that <see cref="WithExtraEndPoints"/> added.</summary>
    internal double[] ExtraPoints { get; private init; } = [];

    /// <summary>Null unless this is one rank's piece of an axis. A piece is never periodic, and has the ends of the whole.</summary>
    internal AxisCut? Cut { get; private init; }

    internal Axis Whole => Cut?.Whole ?? this;

    internal ReadOnlySpan<double> Coordinates => _points;

    internal double this[int index] => _points[index];

    /// <summary>Evenly spaced points, both ends among them.</summary>
    public static Axis Uniform(double from, double to, int points)
    {
        Errors.RequireAtLeast(points, 2, nameof(points));
        return Even(from, to, points - 1);
    }

    /// <summary>
    /// Evenly spaced points on a ring, where <paramref name="to"/> is the same point as <paramref name="from"/>.
    /// </summary>
    public static Axis Periodic(double from, double to, int points)
    {
        Errors.RequireAtLeast(points, 2, nameof(points));
        Axis line = Even(from, to, points);
        return new Axis(from, to, line._points[..^1], [line.Gaps[1], .. line.Gaps[1..^1]], periodic: true);
    }

    /// <summary>Evenly spaced points between two ends that hold Dirichlet data and are not unknowns.</summary>
    public static Axis Interior(double from, double to, int points)
    {
        Errors.RequireAtLeast(points, 1, nameof(points));
        return Even(from, to, checked(points + 1)).WithoutLowerEnd().WithoutUpperEnd();
    }

    /// <summary>
    /// Points that crowd round <paramref name="center"/>: <c>x = center + width·sinh ξ</c> for evenly spaced ξ. Both
    /// ends are points.
    /// </summary>
    /// <remarks>
    /// The spacing is nearly even within <paramref name="width"/> of the centre, and grows in proportion to the
    /// distance beyond.
    /// </remarks>
    public static Axis Stretched(double from, double to, int points, double center, double width)
    {
        Errors.RequireFinite(center, nameof(center));
        if (!(width > 0 && double.IsFinite(width)))
            throw Errors.OutOfRange(nameof(width), $"width is {width}; give a finite value above 0.");
        Uniform(from, to, points);
        double[] even = Uniform(Math.Asinh((from - center) / width), Math.Asinh((to - center) / width), points)._points;
        return FromPoints([from, .. even[1..^1].Select(xi => center + width * Math.Sinh(xi)), to]);
    }

    /// <summary>The given points, strictly ascending. The first and the last are the ends.</summary>
    public static Axis FromPoints(IEnumerable<double> points)
    {
        ArgumentNullException.ThrowIfNull(points);
        double[] x = [.. points];
        if (x.Length < 2)
            throw Errors.Argument(nameof(points), $"points has {x.Length} values; give 2 or more.");
        Errors.RequireFinite(x, nameof(points));
        var gaps = new double[x.Length + 1];
        for (int i = 1; i < x.Length; i++)
        {
            gaps[i] = x[i] - x[i - 1];
            if (!(gaps[i] > 0))
                throw Errors.Argument(
                    nameof(points),
                    $"points[{i}] is {x[i]}, after {x[i - 1]}; give strictly ascending points."
                );
        }

        return new Axis(x[0], x[^1], x, gaps, periodic: false);
    }

    /// <summary>The same axis with its first point no longer an unknown, so that it can hold Dirichlet data.</summary>
    public Axis WithoutLowerEnd() =>
        EndIsPoint(upper: false, nameof(WithoutLowerEnd)) ? With(_points[1..], Gaps[1..], ExtraPoints) : this;

    /// <summary>The same axis with its last point no longer an unknown, so that it can hold Dirichlet data.</summary>
    public Axis WithoutUpperEnd() =>
        EndIsPoint(upper: true, nameof(WithoutUpperEnd)) ? With(_points[..^1], Gaps[..^1], ExtraPoints) : this;

    /// <summary>
    /// The same axis with one more point inside each end, at this fraction of the first and last spacing. The default is
    /// Hagstrom and Zhou's choice, which keeps one-sided differences of order 8 stable.
    /// </summary>
    public Axis WithExtraEndPoints(double fraction = 0.2)
    {
        if (fraction is not (> 0 and < 1))
            throw Errors.OutOfRange(nameof(fraction), $"fraction is {fraction}; give a value between 0 and 1.");
        int lower = EndIsPoint(upper: false, nameof(WithExtraEndPoints), keeps: true) ? 1 : 0;
        int upper = EndIsPoint(upper: true, nameof(WithExtraEndPoints), keeps: true) ? 1 : 0;
        if (PointCount <= lower + upper || ExtraPoints.Length > 0)
            throw new InvalidOperationException(
                "WithExtraEndPoints needs a point between the ends, and applies once; start from such an axis."
            );

        double[] inner = Gaps[lower..^upper];
        (double first, double last) = (fraction * inner[0], fraction * inner[^1]);
        return With(
            [.. _points[..lower], From + first, .. _points[lower..^upper], To - last, .. _points[^upper..]],
            [.. Gaps[..lower], first, inner[0] - first, .. inner[1..^1], inner[^1] - last, last, .. Gaps[^upper..]],
            [From + first, To - last]
        );
    }

    /// <summary>This rank's piece.</summary>
    internal Axis CutAmong(Ranks ranks)
    {
        var cut = new AxisCut(this, ranks);
        return new(From, To, _points[cut.Offset..][..cut.Length], Gaps[cut.Offset..][..(cut.Length + 1)], periodic: false)
        {
            Cut = cut,
        };
    }

    /// <summary>True if another rank holds the points beyond this end.</summary>
    internal bool IsCut(bool upper) => (upper ? Cut?.Upper : Cut?.Lower) >= 0;

    /// <summary>True if that end of the whole axis is an unknown.</summary>
    internal bool EndIsPoint(bool upper) => Whole.Gaps[upper ? ^1 : 0] == 0;

    /// <summary>The gap at a face, which may lie just beyond the ends. Face f lies below point f.</summary>
    internal double GapAt(int face) =>
        Cut is { } cut
            ? cut.Whole.GapAt(cut.Offset + face)
            : Gaps[IsPeriodic ? (face + PointCount) % PointCount : Math.Clamp(face, 0, PointCount)];

    /// <summary>Where a face lies. Both its neighbours must sample the very same place, or they would not conserve what passes.</summary>
    internal double FaceAt(int face) =>
        Cut is { } cut ? cut.Whole.FaceAt(cut.Offset + face)
        : face == PointCount || (face == 0 && IsPeriodic) ? _points[^1] + Gaps[face] / 2
        : _points[face] - Gaps[face] / 2;

    private static Axis Even(double from, double to, int intervals)
    {
        Errors.RequireFinite(from, nameof(from));
        Errors.RequireFinite(to, nameof(to));
        double gap = (to - from) / intervals;
        if (!(gap > TimeWindow.Ulp(Math.Max(Math.Abs(from), Math.Abs(to)))) || double.IsInfinity(gap))
            throw Errors.OutOfRange(
                nameof(to),
                $"to is {to} and from is {from}; give a greater to, with room for the points between them."
            );
        double[] points = [.. Enumerable.Range(0, intervals).Select(i => from + i * gap), to];
        return new Axis(from, to, points, [0, .. Enumerable.Repeat(gap, intervals), 0], periodic: false);
    }

    private Axis With(double[] points, double[] gaps, double[] extra) =>
        new(From, To, points, gaps, periodic: false) { ExtraPoints = extra };

    private bool EndIsPoint(bool upper, string call, bool keeps = false)
    {
        if (Cut is not null)
            throw new InvalidOperationException(
                $"The axis is one rank's piece; call {call} on the whole axis, before it is cut."
            );
        if (IsPeriodic)
            throw new InvalidOperationException($"A periodic axis has no ends; call {call} on another kind of axis.");
        if (!EndIsPoint(upper))
            return false;
        return keeps || PointCount > 1
            ? true
            : throw new InvalidOperationException($"{call} would leave no points; start from more points.");
    }
}
