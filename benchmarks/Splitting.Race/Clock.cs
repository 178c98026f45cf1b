using System.Diagnostics;

namespace Splitting.Race;

internal static class Clock
{
    /// <summary>Long enough for the runtime to have recompiled what is hot.</summary>
    public const double WarmUp = 1.5;

    /// <summary>The least processor time of three runs or more, repeated for at least so many seconds.</summary>
    public static double Least(Action run, double duration) =>
        Least(run, duration, () => Environment.CpuUsage.TotalTime.TotalSeconds);

    /// <summary>The same by the wall clock, for several threads.</summary>
    public static double LeastElapsed(Action run, double duration) =>
        Least(run, duration, () => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency);

    private static double Least(Action run, double duration, Func<double> now)
    {
        (double least, Stopwatch watch) = (double.PositiveInfinity, Stopwatch.StartNew());
        for (int round = 0; round < 3 || watch.Elapsed.TotalSeconds < duration; round++)
        {
            double start = now();
            run();
            least = Math.Min(least, now() - start);
        }

        return least;
    }
}
