using Splitting.Kernels;
using Splitting.Operators;

namespace Splitting.Integration;

/// <summary>
/// A run's time and state. A step is written beside the state and swapped in when it is accepted, so whatever goes wrong, the
/// state is the last good one.
/// </summary>
internal sealed class Trajectory(
    StepperContext context,
    Stepper stepper,
    RunTerm[] terms,
    Breakpoints breakpoints,
    SolveOptions options
)
{
    private readonly double[] _history = new double[stepper.History.Length];
    private readonly double[] _beforeHook = new double[options.AfterStep is null ? 0 : context.Dimension];

    public Stepper Stepper => stepper;

    public Breakpoints Breakpoints => breakpoints;

    public double Time { get; set; }

    public AlignedArray State { get; private set; } = new(context.Dimension);

    /// <summary>The result of the last attempt.</summary>
    public AlignedArray Next { get; private set; } = new(context.Dimension);

    /// <summary>The times from which and to which the run is now asked to go.</summary>
    public (double Start, double End) Stretch { get; set; }

    public double LastStep { get; private set; }

    public long Accepted { get; set; }

    public long Rejected { get; set; }

    /// <summary>The last failure that this run made, as opposed to another run inside a user's term.</summary>
    public IntegrationException? Thrown { get; private set; }

    public bool HasReached(double t) => TimeWindow.Coincide(Time, t) || (Stretch.End > Stretch.Start ? Time > t : Time < t);

    /// <summary>
    /// Writes so many equal steps into <see cref="Next"/>. If they fail or throw, the stepper's history is as it was.
    /// </summary>
    public bool TryStep(double t, double h, double end, AlignedArray y, int count = 1)
    {
        RunState run = context.Run;
        run.CancellationToken.ThrowIfCancellationRequested();
        (run.Window, run.Failure) = (breakpoints.Window(t, end), default);
        run.BeginStep(t, y);
        stepper.History.CopyTo(_history);
        bool good = false;
        try
        {
            bool stepped = count == 1 ? stepper.TryStep(t, h, y, Next) : stepper.TrySteps(t, h, count, y, Next, []);
            return good = stepped && (stepper.ResultIsFinite || IsFinite(FailureKind.NotFinite, end));
        }
        finally
        {
            if (!good)
                TakeBack();
        }
    }

    /// <summary>Undoes what the last attempt did to the stepper's history.</summary>
    public void TakeBack() => _history.CopyTo(stepper.History);

    /// <summary>Does what is due at the end of a step, short of moving the state.</summary>
    public void Conclude(double t, double h)
    {
        bool good = options.AfterStep is null;
        try
        {
            Next.Span[.._beforeHook.Length].CopyTo(_beforeHook);
            options.AfterStep?.Invoke(t, h, Next);
            if (!(good = good || IsFinite(FailureKind.HookNotFinite, t)))
                throw Failed(retries: 0);
        }
        finally
        {
            if (!good)
                TakeBack();
        }

        if (!Next.Span[.._beforeHook.Length].SequenceEqual(_beforeHook))
            stepper.PassJump();

        // What a stepper has learnt of F does not hold beyond a jump.
        if (breakpoints.Contains(t))
            stepper.PassBreakpoint();
    }

    public void Accept(double t, double h, int count = 1)
    {
        Conclude(t, h);
        (State, Next, Time, LastStep) = (Next, State, t, h);
        Accepted += count;
        (double start, double end) = Stretch;
        options.Progress?.Report(new SolveProgress(t, h, TimeWindow.Coincide(t, end) ? 1 : (t - start) / (end - start)));
    }

    /// <param name="retries">The shorter steps that were tried, or null if the steps are fixed.</param>
    public IntegrationException Failed(int? retries)
    {
        // A method that solves for a sum cannot tell which term was at fault.
        if (context.Run.Failure is { Kind: FailureKind.NotFinite, Term: < 0, Time: var t })
        {
            foreach (RunTerm term in terms)
            {
                term.Evaluate(t, State, Next);
                if (!term.Context.CheckFinite(t, Next))
                    break;
            }
        }

        Failure failure = context.Run.Failure;
        if (failure.Kind == FailureKind.Unknown)
            failure = new Failure(FailureKind.Unknown, Term: -1, Time);
        return Thrown = new IntegrationException(FailureMessage.For(failure, terms, retries), Time, [.. State.Span]);
    }

    private bool IsFinite(FailureKind otherwise, double t)
    {
        if (context.Tolerances.Reductions.AllFinite(Next))
            return true;
        context.Run.Failure = new Failure(otherwise, Term: -1, t, Errors.FirstNotFinite(Next));
        return false;
    }
}

/// <summary>A way of choosing the steps that carry a <see cref="Trajectory"/> over its stretch.</summary>
internal interface IMarch
{
    /// <summary>Called before the stretch is set.</summary>
    void Begin(double end);

    /// <summary>Advances as far as is needed to know the state at a time in the stretch.</summary>
    void AdvanceTowards(double time);

    /// <summary>The state at the time of the last <see cref="AdvanceTowards"/>, in a new array.</summary>
    double[] StateAt(double time);

    /// <summary>Forgets what earlier stretches taught.</summary>
    void Reset() { }
}
