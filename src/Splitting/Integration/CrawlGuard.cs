namespace Splitting.Integration;

/// <summary>Tells a run that would never end from one that is merely long.</summary>
internal struct CrawlGuard(double start, long work)
{
    private const long Interval = 200_000;
    private const double HopelessWork = 1e9;

    private double _time = start,
        _lastAdvance;
    private long _work = work;

    /// <summary>True if the stop is over a billion steps away at the present pace, and the pace is not picking up.</summary>
    public bool IsHopeless(double t, double stop, long totalWork)
    {
        long done = totalWork - _work;
        if (done < Interval)
            return false;
        double pace = Math.Abs(t - _time) / done,
            before = _lastAdvance;
        (_time, _work, _lastAdvance) = (t, totalWork, pace);
        return pace <= 1.2 * before && Math.Abs(stop - t) > HopelessWork * pace;
    }
}
