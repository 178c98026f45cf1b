namespace Splitting.Integration;

/// <summary>The sorted times at which the right-hand side jumps.</summary>
internal sealed class Breakpoints(double[] times)
{
    /// <summary>The first breakpoint strictly between the two times, or else <paramref name="target"/>.</summary>
    public double NextStop(double t, double target)
    {
        int sign = target > t ? 1 : -1;
        for (
            int i = FirstAtOrAfter(t) - (sign < 0 ? 1 : 0);
            (uint)i < (uint)times.Length && sign * (target - times[i]) > 0;
            i += sign
        )
        {
            if (!TimeWindow.Coincide(times[i], t) && !TimeWindow.Coincide(times[i], target))
                return times[i];
        }

        return target;
    }

    public bool Contains(double t)
    {
        int after = FirstAtOrAfter(t);
        return (after < times.Length && TimeWindow.Coincide(times[after], t))
            || (after > 0 && TimeWindow.Coincide(times[after - 1], t));
    }

    /// <summary>
    /// The times of a step, kept off any breakpoint at its ends so that <c>&lt;</c> and <c>≤</c> mean the same.
    /// </summary>
    public TimeWindow Window(double from, double to)
    {
        (double low, double high) = (Math.Min(from, to), Math.Max(from, to));
        (double earliest, double latest) = (low, high);
        for (
            int i = FirstAtOrAfter(low - 8 * TimeWindow.Ulp(low));
            i < times.Length && times[i] <= high + 8 * TimeWindow.Ulp(high);
            i++
        )
        {
            double gap = 2 * TimeWindow.Ulp(times[i]);
            if (TimeWindow.Coincide(times[i], low))
                earliest = Math.Max(earliest, times[i] + gap);
            else if (TimeWindow.Coincide(times[i], high))
                latest = Math.Min(latest, times[i] - gap);
        }

        return earliest <= latest ? new(earliest, latest) : new((low + high) / 2, (low + high) / 2);
    }

    private int FirstAtOrAfter(double t)
    {
        int index = Array.BinarySearch(times, t);
        return index < 0 ? ~index : index;
    }
}
