namespace Splitting;

internal enum FailureKind
{
    /// <summary>The stepper gave no reason.</summary>
    Unknown,

    /// <summary>A term, or the step as a whole, gave NaN or an infinity.</summary>
    NotFinite,

    /// <summary>The hook after a step left a state that is not allowed.</summary>
    BadHook,

    /// <summary>No step was short enough to meet the tolerance.</summary>
    StepTooSmall,

    /// <summary>The steps were too short to arrive in any reasonable time.</summary>
    TooManySteps,

    /// <summary>A linear or implicit equation could not be solved.</summary>
    SolveFailed,

    /// <summary>Correction sweeps did not converge.</summary>
    SweepsDiverged,

    /// <summary>A term's own flow returned false.</summary>
    FlowFailed,

    /// <summary>The approximation of a preconditioned problem is far too stiff.</summary>
    Frozen,

    /// <summary>A component that must not be negative was.</summary>
    Negative,

    /// <summary>The equations themselves take such a component below zero.</summary>
    DrivenNegative,

    /// <summary>An event's function was not finite. Here and in the next two, the component is the event's index.</summary>
    BadEvent,

    /// <summary>An event's action left a state that is not allowed.</summary>
    BadAction,

    /// <summary>An event's action was due again at once.</summary>
    EventsAccumulate,

    /// <summary>The user's limit on the number of steps was reached.</summary>
    StepLimit,

    /// <summary>That on the size of the steps was.</summary>
    SizeLimit,

    /// <summary>That on wall time was.</summary>
    TimeLimit,
}

/// <summary>Why a step failed. It is a value, since most failures are cured by a retry and must not allocate.</summary>
/// <param name="Kind">What went wrong.</param>
/// <param name="Term">The term's index, or −1 for the step as a whole.</param>
/// <param name="Time">Where it went wrong.</param>
/// <param name="Component">The component at fault, or −1.</param>
internal readonly record struct Failure(FailureKind Kind, int Term, double Time, int Component = -1)
{
    /// <summary>The term that does most to change the component, if that has been looked into.</summary>
    public int? LimitingTerm { get; init; }

    /// <summary>True if the steps were too short or too many, so that some component must be to blame.</summary>
    public bool IsSlowness =>
        Kind
            is FailureKind.StepTooSmall
                or FailureKind.TooManySteps
                or FailureKind.SolveFailed
                or FailureKind.SweepsDiverged
                or FailureKind.StepLimit
                or FailureKind.SizeLimit
                or FailureKind.TimeLimit;
}

/// <summary>Carries a failure that ends the run to the driver, which puts it into words.</summary>
/// <param name="failure">What went wrong.</param>
/// <param name="retries">The shorter steps that were tried, or null if the steps are fixed.</param>
internal sealed class RunStopped(Failure failure, int? retries = 0) : Exception
{
    public Failure Failure => failure;

    public int? Retries => retries;
}
