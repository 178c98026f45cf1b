namespace Splitting;

internal enum FailureKind
{
    /// <summary>The stepper gave no reason.</summary>
    Unknown,

    /// <summary>A term, or the step as a whole, gave NaN or an infinity.</summary>
    NotFinite,

    /// <summary>The hook after a step did.</summary>
    HookNotFinite,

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
}

/// <summary>Why a step failed. It is a value, since most failures are cured by a retry and must not allocate.</summary>
/// <param name="Kind">What went wrong.</param>
/// <param name="Term">The term's index, or −1 for the step as a whole.</param>
/// <param name="Time">Where it went wrong.</param>
/// <param name="Component">The component at fault, or −1.</param>
internal readonly record struct Failure(FailureKind Kind, int Term, double Time, int Component = -1);
