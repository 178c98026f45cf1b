namespace Splitting.Tests.Support;

public static class Numbers
{
    /// <summary>The largest difference, which is NaN if any is.</summary>
    public static double Distance(IEnumerable<double> a, IEnumerable<double> b)
    {
        (double[] x, double[] y) = ([.. a], [.. b]);
        return x.Length == y.Length ? x.Zip(y, (p, q) => Math.Abs(p - q)).Aggregate(0.0, Math.Max) : double.NaN;
    }

    public static void ShouldBeNear(this IEnumerable<double> actual, IEnumerable<double> expected, double tolerance) =>
        Distance(actual, expected).Should().BeInRange(0, tolerance);

    public static double[] Random(int length, int seed, double from = -1, double to = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => from + (to - from) * random.NextDouble())];
    }

    public static double[] Slope(this ISplitOperator term, double t, double[] y)
    {
        double[] slope = [.. y.Select(_ => double.NaN)];
        term.Evaluate(t, y, slope);
        return slope;
    }

    public static SolveOptions Tolerance(double relative) =>
        new() { RelativeTolerance = relative, AbsoluteTolerance = relative / 1000 };

    /// <summary>Equal steps with inner solvers as tight as they go, which leaves the method's own error.</summary>
    public static SolveOptions Exactly(int steps) =>
        new()
        {
            Steps = steps,
            RelativeTolerance = 1e-13,
            AbsoluteTolerance = 1e-14,
        };

    public static long BytesAllocatedBy(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}

/// <summary>Calls back at once, where <see cref="Progress{T}"/> would post to another thread.</summary>
public sealed class OnStep(Action<SolveProgress> report) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => report(value);
}
