using System.Diagnostics;

namespace Splitting.Integration;

/// <summary>The user's limits on one call's steps and wall time.</summary>
/// <remarks>Where a lone term's sub-solver does all the work, its steps are the ones that count.</remarks>
internal sealed class Limits(Trajectory path, SolveOptions options)
{
    private const double SubStepsInAStep = 50;

    private readonly RunState _run = path.Context.Run;
    private readonly bool _countsSubSteps = path.Context.IsAdaptive && path.Stepper.IsExact;
    private long _attemptsBefore;

    public bool AreSet { get; } = options is not { StepLimit: null, MinStep: null, TimeLimit: null };

    /// <summary>The next step for a lone flow, which would otherwise run to the end and lose it all to a limit.</summary>
    public static double Pace(double h, long subSteps) => Math.Abs(h) * Math.Clamp(SubStepsInAStep / subSteps, 0.2, 5);

    public static long TimestampAfter(TimeSpan time) =>
        (long)Math.Min(Stopwatch.GetTimestamp() + time.TotalSeconds * Stopwatch.Frequency, long.MaxValue / 2);

    public void Begin()
    {
        _attemptsBefore = path.Accepted + path.Rejected;
        _run.Deadline = options.TimeLimit is { } time ? TimestampAfter(time) : long.MaxValue;
        _run.MostWork =
            _countsSubSteps && options.StepLimit is { } steps ? _run.Work + Math.Min(steps, long.MaxValue / 2) : long.MaxValue;
    }

    /// <summary>Called before each attempt.</summary>
    public void CheckCount()
    {
        if (path.Accepted + path.Rejected - _attemptsBefore >= options.StepLimit)
            throw new RunStopped(new(FailureKind.StepLimit, Term: -1, path.Time));
    }

    /// <summary>Called after each attempt, with its planned size.</summary>
    public void CheckSize(double size, bool isKept, long subSteps)
    {
        if (
            isKept
                ? _countsSubSteps && subSteps > SubStepsInAStep / 2 && size / subSteps < options.MinStep
                : size <= options.MinStep
        )
            throw new RunStopped(new(FailureKind.SizeLimit, Term: -1, path.Time));
    }
}
