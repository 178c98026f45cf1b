using Splitting.Pde.Differences;

namespace Splitting.Pde;

/// <summary>Reads a field between the points of its grid.</summary>
public static class FieldInterpolation
{
    private const int Points = 4;

    /// <summary>
    /// The value of one species at a position, or a derivative of it, from the cubic through the four nearest points of each
    /// axis. The value has order 4, and a second derivative order 2.
    /// </summary>
    /// <param name="grid">The grid.</param>
    /// <param name="field">One species' values.</param>
    /// <param name="position">A position between the ends of the axes; any, along a periodic one.</param>
    /// <param name="dx">How often to differentiate along x: 0, 1 or 2.</param>
    /// <param name="dy">Likewise along y.</param>
    /// <param name="dz">Likewise along z.</param>
    public static double Interpolate(
        this CartesianGrid grid,
        ReadOnlySpan<double> field,
        GridPoint position,
        int dx = 0,
        int dy = 0,
        int dz = 0
    )
    {
        ArgumentNullException.ThrowIfNull(grid);
        grid.RequireWhole(nameof(Interpolate));
        Errors.RequireLength(field.Length, grid.PointCount, nameof(field), ", such as grid.Species takes from a state");
        IEnumerable<Tap> taps = [new(0, 1)];
        foreach ((int k, (int derivative, string name)) in new[] { (dx, nameof(dx)), (dy, nameof(dy)), (dz, nameof(dz)) }.Index())
        {
            int most = k < grid.Axes.Count ? Math.Min(2, grid.Axes[k].PointCount - 1) : 0;
            if ((uint)derivative > most)
                throw Errors.OutOfRange(name, $"{name} is {derivative}; on this grid give 0 to {most}.");
            if (k >= grid.Axes.Count)
                continue;
            Tap[] along = Along(grid.Axes[k], position[k], derivative)
                ?? throw Errors.OutOfRange(
                    nameof(position),
                    $"position is {position}; along axis {k} give {grid.Axes[k].From} to {grid.Axes[k].To}."
                );
            taps = [.. taps.SelectMany(a => along.Select(b => new Tap(a.Index + b.Index * grid.Stride(k), a.Weight * b.Weight)))];
        }

        double sum = 0;
        foreach (Tap tap in taps)
            sum += tap.Weight * field[tap.Index];
        return sum;
    }

    private static Tap[]? Along(Axis axis, double x, int derivative)
    {
        (int n, double period) = (axis.PointCount, axis.To - axis.From);
        if (axis.IsPeriodic ? !double.IsFinite(x) : !(x >= axis.From && x <= axis.To))
            return null;
        if (axis.IsPeriodic)
            x -= period * Math.Floor((x - axis.From) / period);
        int found = Array.BinarySearch(axis.Points, x),
            first = (found < 0 ? ~found : found + 1) - Points / 2,
            count = Math.Min(Points, n);
        int[] sites = axis.IsPeriodic
            ? [.. Enumerable.Range(first, Points)]
            : [.. Enumerable.Range(Math.Clamp(first, 0, n - count), count)];
        double[] offsets = Array.ConvertAll(sites, site => axis[(site + n) % n] + period * Math.Floor((double)site / n) - x);
        return [.. sites.Zip(DifferenceRows.Weights(offsets, derivative), (site, weight) => new Tap((site + n) % n, weight))];
    }
}
