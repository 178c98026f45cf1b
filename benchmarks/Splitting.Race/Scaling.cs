using System.Diagnostics;
using Splitting.Problems;

namespace Splitting.Race;

/// <summary>How the default method fares away from the race's sizes.</summary>
internal static class Scaling
{
    public static void Run()
    {
        Console.WriteLine(
            "| BZ grid | Nanoseconds for each point and step | Speed-up on two threads | State vectors allocated |"
        );
        Console.WriteLine("|---|---|---|---|");
        foreach (int side in (int[])[16, 32, 64, 128, 256, 512, 1024])
        {
            (SplitProblem problem, double[] start) = BelousovZhabotinsky.Spot(side);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            SolveStatistics work = Solve(threads: 1).Statistics;
            double vectors = (GC.GetTotalAllocatedBytes(precise: true) - before) / (8.0 * start.Length);
            (double one, double two) = (
                Clock.LeastElapsed(() => Solve(1), Clock.WarmUp),
                Clock.LeastElapsed(() => Solve(2), Clock.WarmUp)
            );
            double each = 1e9 * one / (side * side) / (work.AcceptedSteps + work.RejectedSteps);
            Console.WriteLine($"| {side}² | {each:0.0} | {one / two:0.00} | {vectors:0.0} |");

            Solution Solve(int threads) =>
                problem.Solve(
                    start,
                    0,
                    0.1,
                    new()
                    {
                        RelativeTolerance = 1e-5,
                        AbsoluteTolerance = 1e-8,
                        MaxThreads = threads,
                    }
                );
        }

        Console.WriteLine();
        Console.WriteLine("| Problem | Unknowns | Method | Seconds | Error over the tolerance of 1e-6 |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach ((string name, SplitProblem problem, int species, double[] start, double end) in FurtherProblems.All())
        {
            var options = new SolveOptions { MaxThreads = 1 };
            double[] exact = problem
                .Solve(
                    new SpectralDeferredCorrection(),
                    start,
                    0,
                    end,
                    new() { RelativeTolerance = 1e-9, AbsoluteTolerance = 1e-12 }
                )
                .FinalState;
            Solution solution = problem.Solve(start, 0, end, options);
            double error = new ReferenceProblem(name, problem, species, start, end, exact).Error(solution.FinalState);
            double seconds = Clock.Least(() => problem.Solve(start, 0, end, options), duration: 0);
            Console.WriteLine(
                $"| {name} | {start.Length:n0} | `{solution.Statistics.Method.GetType().Name}` | {seconds:g2} | {error / options.RelativeTolerance:g2} |"
            );
        }
    }

    public static void ColdStart()
    {
        Entry entry = Entries.For("bz-1d", 1e-3);
        entry.Solve();
        double first = (DateTime.Now - Process.GetCurrentProcess().StartTime).TotalSeconds;
        Console.WriteLine(
            $"The first solve ends {first:0.00} s after the process starts. A later one takes {entry.Measure().Seconds:0.000} s."
        );
    }
}
