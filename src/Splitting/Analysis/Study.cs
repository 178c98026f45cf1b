using System.Diagnostics;
using Splitting.Analysis;

namespace Splitting;

/// <summary>
/// Measures how a method's error falls on a problem. A run that fails gets an infinite error, and the study goes on.
/// </summary>
public static class Study
{
    /// <summary>Errors and observed orders with fixed steps.</summary>
    /// <remarks>
    /// With neither an exact solution nor a reference, each run is compared with one of twice as many steps. That shows the
    /// order p truly, and the error less a fraction 2⁻ᵖ; it cannot show convergence to a wrong answer.
    /// </remarks>
    public static ConvergenceResult Convergence(
        SplitProblem problem,
        IMethod method,
        ReadOnlySpan<double> y0,
        double t0,
        double t1,
        IEnumerable<int> steps,
        StudyOptions? options = null
    )
    {
        var runs = new StudyRuns(problem, method, y0.ToArray(), t0, t1, options ??= new StudyOptions());
        int[] counts = [.. (steps ?? throw new ArgumentNullException(nameof(steps))).Distinct().Order()];
        if (counts is [] or [< 1, ..])
            throw Errors.Argument(nameof(steps), $"steps is [{string.Join(", ", counts)}]; give counts of 1 or more.");
        if (options is { Local: true, Reference: not null })
            throw Errors.Argument(
                nameof(options),
                $"Local is set, but Reference holds only the state at t1; give Exact, or neither."
            );

        SolveOptions solve = (options.Solve ?? new()) with
        {
            RelativeTolerance = options.Solve?.GivenRelative ?? 1e-13,
            AbsoluteTolerance = options.Solve?.GivenAbsolute ?? Standalone.Negligible(y0),
        };
        Dictionary<(double, int), double[]?> states = [];
        return new ConvergenceResult([.. counts.Select(Sample)], options.Measure);

        double[]? State(double end, int count) =>
            states.TryGetValue((end, count), out double[]? known)
                ? known
                : states[(end, count)] = runs.TrySolve(end, solve with { Steps = count })?.FinalState;

        ConvergenceSample Sample(int count)
        {
            (double end, int taken) = options.Local ? (t0 + (t1 - t0) / count, 1) : (t1, count);
            (double[]? state, double[]? truth) = (State(end, taken), runs.Truth(end) ?? State(end, checked(2 * taken)));
            return state is null || truth is null
                ? new(count, (t1 - t0) / count, null, [], [])
                : new(count, (t1 - t0) / count, StudyRuns.Difference(state, truth), truth, runs.Noise(truth, taken, solve));
        }
    }

    /// <summary>Error, time and work with adaptive steps, for each relative tolerance.</summary>
    /// <remarks>
    /// With neither an exact solution nor a reference, the runs are compared with one a hundred times tighter than the
    /// tightest. Each time is that of one run, after one warm-up for the whole study.
    /// </remarks>
    public static WorkPrecisionResult WorkPrecision(
        SplitProblem problem,
        IMethod method,
        ReadOnlySpan<double> y0,
        double t0,
        double t1,
        IEnumerable<double> tolerances,
        StudyOptions? options = null
    )
    {
        var runs = new StudyRuns(problem, method, y0.ToArray(), t0, t1, options ??= new StudyOptions());
        double[] ladder = [.. (tolerances ?? throw new ArgumentNullException(nameof(tolerances))).Distinct().OrderDescending()];
        if (ladder.Length == 0 || ladder.Any(tolerance => tolerance is not (> 0 and < 1)))
            throw Errors.Argument(
                nameof(tolerances),
                $"tolerances is empty or holds {ladder.FirstOrDefault(v => v is not (> 0 and < 1))}; give values between 0 and 1."
            );
        SolveOptions solve = options.Solve ?? new SolveOptions();
        if (options.Local || solve.RelativeTolerances is not null || !(solve.RelativeTolerance > 0))
            throw Errors.Argument(
                nameof(options),
                $"Work–precision varies one positive RelativeTolerance over whole runs; unset Local and RelativeTolerances."
            );

        double[] truth = runs.Truth(t1)
            ?? problem.Solve(method, y0, t0, t1, Scaled(Math.Max(ladder[^1] / 100, 1e-16))).FinalState;
        runs.TrySolve(t1, Scaled(ladder[0]));
        return new WorkPrecisionResult([.. ladder.Select(Point)]);

        SolveOptions Scaled(double tolerance) =>
            solve with
            {
                RelativeTolerance = tolerance,
                AbsoluteTolerance = solve.AbsoluteTolerance * (tolerance / solve.RelativeTolerance),
                AbsoluteTolerances = solve
                    .AbsoluteTolerances?.Select(value => value * (tolerance / solve.RelativeTolerance))
                    .ToArray(),
            };

        WorkPrecisionPoint Point(double tolerance)
        {
            long start = Stopwatch.GetTimestamp();
            Solution? solution = runs.TrySolve(t1, Scaled(tolerance));
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
            double error = solution is null
                ? double.PositiveInfinity
                : options.Measure(StudyRuns.Difference(solution.FinalState, truth), truth);
            return new WorkPrecisionPoint(tolerance, error, seconds, solution?.Statistics);
        }
    }
}
