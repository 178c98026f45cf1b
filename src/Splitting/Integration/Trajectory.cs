using Splitting.Kernels;

namespace Splitting.Integration;

/// <summary>
/// A run's time and state. A step is written beside the state and swapped in when it is accepted, so whatever goes wrong, the
/// state is the last good one.
/// </summary>
internal sealed class Trajectory(StepperContext context, Stepper stepper, Breakpoints breakpoints, SolveOptions options)
{
    private readonly double[] _history = new double[stepper.History.Length];
    private readonly double[] _beforeHook = new double[options.AfterStep is null ? 0 : context.Dimension];

    public StepperContext Context => context;

    public Stepper Stepper => stepper;

    public Breakpoints Breakpoints => breakpoints;

    /// <summary>Null unless some components must not be negative.</summary>
    public SignKeeper? Signs { get; } = context.Tolerances.Floors.Length == 0 ? null : new(context);

    public double Time { get; set; }

    public AlignedArray State { get; private set; } = new(context.Dimension);

    /// <summary>The result of the last attempt.</summary>
    public AlignedArray Next { get; private set; } = new(context.Dimension);

    /// <summary>The times from which and to which the run is now asked to go.</summary>
    public (double Start, double End) Stretch { get; set; }

    public double LastStep { get; set; }

    public double LastAttempt { get; private set; }

    public long Accepted { get; set; }

    public long Rejected { get; set; }

    public bool HasReached(double t) => TimeWindow.Coincide(Time, t) || (Stretch.End > Stretch.Start ? Time > t : Time < t);

    /// <summary>
    /// Writes so many equal steps into <see cref="Next"/>. If they fail or throw, the stepper's history is as it was.
    /// </summary>
    public bool TryStep(double h, double end, int count = 1)
    {
        stepper.History.CopyTo(_history);
        (bool good, LastAttempt) = (false, h);
        try
        {
            return good = TryStep(h, end, count, Next) && Signs?.Accepts(Time, end, State, Next) != false;
        }
        finally
        {
            if (!good)
                TakeBack();
        }
    }

    /// <summary>Steps again from the start of the last attempt to a time within it, and leaves that attempt standing.</summary>
    /// <param name="t">The time.</param>
    /// <param name="y">Receives the state.</param>
    /// <param name="spare">As long as the stepper's history.</param>
    public bool TryStepAgain(double t, Span<double> y, Span<double> spare)
    {
        var estimating = stepper as EstimatingStepper;
        stepper.History.CopyTo(spare);
        TakeBack();
        estimating?.IsProbing = context.IsAdaptive;
        try
        {
            return TryStep(t - Time, t, count: 1, y);
        }
        finally
        {
            estimating?.IsProbing = false;
            spare.CopyTo(stepper.History);
        }
    }

    /// <summary>Undoes what the last attempt did to the stepper's history.</summary>
    public void TakeBack() => _history.CopyTo(stepper.History);

    /// <summary>Gives a state to the user's hook. True if that changed it.</summary>
    public bool ApplyHook(double t, double h, Span<double> y)
    {
        if (options.AfterStep is null)
            return false;
        y.CopyTo(_beforeHook);
        options.AfterStep(t, h, y);
        if (IsForbidden(y, out int component))
            throw new RunStopped(new(FailureKind.BadHook, Term: -1, t, component));
        return context.Tolerances.Reductions.Any(!y.SequenceEqual(_beforeHook));
    }

    /// <summary>True if a component is not finite, or is negative and must not be. It is −1 if it lies on another rank.</summary>
    public bool IsForbidden(ReadOnlySpan<double> y, out int component)
    {
        Reductions all = context.Tolerances.Reductions;
        component = all.AllFinite(y) ? Signs?.FirstNegative(y) ?? -1 : Errors.FirstNotFinite(y);
        return all.Any(component >= 0);
    }

    /// <summary>Makes the last attempt the state.</summary>
    public void Move(double t, double h, int count)
    {
        (State, Next, Time, LastStep) = (Next, State, t, h);
        Accepted += count;
    }

    public void ReportProgress() =>
        options.Progress?.Report(
            new SolveProgress(
                Time,
                LastStep,
                TimeWindow.Coincide(Time, Stretch.End) ? 1 : (Time - Stretch.Start) / (Stretch.End - Stretch.Start)
            )
        );

    private bool TryStep(double h, double end, int count, Span<double> y)
    {
        RunState run = context.Run;
        run.Poll();
        (run.Window, run.Failure) = (breakpoints.Window(Time, end), default);
        run.BeginStep(Time, State);
        if (!(count == 1 ? stepper.TryStep(Time, h, State, y) : stepper.TrySteps(Time, h, count, State, y, [])))
            return false;
        if (stepper.ResultIsFinite || context.Tolerances.Reductions.AllFinite(y))
            return true;
        run.Failure = new Failure(FailureKind.NotFinite, Term: -1, end, Errors.FirstNotFinite(y));
        return false;
    }
}
