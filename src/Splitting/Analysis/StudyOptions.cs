namespace Splitting;

/// <summary>
/// What a <see cref="Study"/> compares with, and how. Set at most one of <see cref="Exact"/> and
/// <see cref="Reference"/>.
/// </summary>
public sealed record StudyOptions
{
    /// <summary>The true state at any time.</summary>
    public Func<double, double[]>? Exact { get; init; }

    /// <summary>The true state at t1.</summary>
    public IReadOnlyList<double>? Reference { get; init; }

    /// <summary>
    /// For convergence: measure the error of the first step alone, which shows one order more. It cannot use
    /// <see cref="Reference"/>.
    /// </summary>
    public bool Local { get; init; }

    /// <summary>The norm; by default <see cref="ErrorMeasures.Maximum"/>.</summary>
    public ErrorMeasure Measure { get; init; } = ErrorMeasures.Maximum;

    /// <summary>
    /// Options for every run, without steps or output times. For convergence tolerances that are not set are near rounding,
    /// so that only the method's own error is left. For work–precision only the ratio of the two tolerances counts.
    /// </summary>
    public SolveOptions? Solve { get; init; }
}
