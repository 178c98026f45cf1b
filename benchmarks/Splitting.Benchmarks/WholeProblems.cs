using System.Diagnostics;
using Splitting.Problems;
using static System.FormattableString;

namespace Splitting.Benchmarks;

/// <summary>
/// The one-thread time to reach a stated error on whole problems. The tolerance is the loosest on a quarter-decade
/// ladder that reaches the level together with the next tighter one.
/// </summary>
internal static class WholeProblems
{
    private static readonly (Func<ReferenceProblem> Problem, IMethod Method, double Level)[] Entries =
    [
        (Hires.Batch, new Strang(), 1e-3),
        (Hires.Batch, new Strang(), 1e-6),
        (Hires.Batch, new Strang(), 1e-9),
        (BelousovZhabotinsky.Line, new Strang(), 1e-3),
        (BelousovZhabotinsky.Square, new Strang(), 1e-3),
        (() => ByAxis(BelousovZhabotinsky.Line()), new ExtrapolatedDouglas(), 1e-3),
        (() => ByAxis(BelousovZhabotinsky.Square()), new ExtrapolatedDouglas(), 1e-3),
    ];

    /// <summary>Prints a Markdown table for the named problems, or for all.</summary>
    public static int Run(string[] names)
    {
        var entries = Entries.Select(entry => (Problem: entry.Problem(), entry.Method, entry.Level)).ToList();
        string[] known = [.. entries.Select(entry => entry.Problem.Name).Distinct()];
        if (names.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no problem '{unknown}'; give any of {string.Join(", ", known)}.");
            return 1;
        }

        Console.WriteLine("| Problem | Level | Method | Relative tolerance | Error | Seconds |\n|---|---|---|---|---|---|");
        foreach (
            (ReferenceProblem problem, IMethod method, double level) in entries.Where(e =>
                names.Length == 0 || names.Contains(e.Problem.Name)
            )
        )
        {
            int rung = 4;
            for (int passed = 0; passed < 2; rung++)
                passed = Time(problem, method, rung).Error <= level ? passed + 1 : 0;
            (double seconds, double error) = Enumerable.Range(0, 3).Min(_ => Time(problem, method, rung - 2));
            Console.WriteLine(
                Invariant(
                    $"| {problem.Name} | {level:0e0} | {method.GetType().Name} | {Tolerance(rung - 2):0.0e0} | {error:0.0e0} | {seconds:g2} |"
                )
            );
        }

        return 0;
    }

    private static ReferenceProblem ByAxis(ReferenceProblem wave) =>
        wave with
        {
            Problem = new SplitProblem([.. ((Pde.Diffusion)wave.Problem.Terms[1]).ByAxis(), wave.Problem.Terms[0]]),
        };

    private static double Tolerance(int rung) => Math.Pow(10, -rung / 4.0);

    private static (double Seconds, double Error) Time(ReferenceProblem problem, IMethod method, int rung)
    {
        var options = new SolveOptions
        {
            RelativeTolerance = Tolerance(rung),
            AbsoluteTolerance = Tolerance(rung) / 1000,
            MaxThreads = 1,
        };
        long start = Stopwatch.GetTimestamp();
        try
        {
            Solution solution = problem.Solve(method, options);
            return (Stopwatch.GetElapsedTime(start).TotalSeconds, problem.Error(solution.FinalState));
        }
        catch (IntegrationException)
        {
            // At the loosest tolerances a concentration can go negative and run away.
            return (0, double.PositiveInfinity);
        }
    }
}
