using Splitting.Analysis;

namespace Splitting;

/// <summary>One tolerance of a work–precision study.</summary>
public sealed class WorkPrecisionPoint
{
    internal WorkPrecisionPoint(double tolerance, double error, double seconds, SolveStatistics? statistics) =>
        (Tolerance, Error, Seconds, Statistics) = (tolerance, error, seconds, statistics);

    /// <summary>The relative tolerance.</summary>
    public double Tolerance { get; }

    /// <summary>The error at t1, which is infinite if the run failed.</summary>
    public double Error { get; }

    /// <summary>The elapsed time of the run.</summary>
    public double Seconds { get; }

    /// <summary>The work, or null if the run failed.</summary>
    public SolveStatistics? Statistics { get; }
}

/// <summary>The data from <see cref="Study.WorkPrecision"/>.</summary>
public sealed class WorkPrecisionResult
{
    internal WorkPrecisionResult(WorkPrecisionPoint[] points) => Points = Array.AsReadOnly(points);

    /// <summary>The points, loosest tolerance first.</summary>
    public IReadOnlyList<WorkPrecisionPoint> Points { get; }

    /// <summary>A table for people. Evaluations and flows are summed over the terms.</summary>
    public string ToMarkdown() => Table().ToMarkdown();

    /// <inheritdoc cref="ConvergenceResult.ToCsv"/>
    public string ToCsv() => Table().ToCsv();

    private TextTable<WorkPrecisionPoint> Table() =>
        new(
            Points,
            new("Tolerance", "0.0e+00", point => point.Tolerance),
            new("Error", "0.00e+00", point => point.Error),
            new("Seconds", "g3", point => point.Seconds),
            new("Accepted", "", point => point.Statistics?.AcceptedSteps),
            new("Rejected", "", point => point.Statistics?.RejectedSteps),
            new("Evaluations", "", point => point.Statistics?.Terms.Sum(term => term.Evaluations)),
            new("Flows", "", point => point.Statistics?.Terms.Sum(term => term.Flows)),
            new("Note", "", point => point.Statistics is null ? "failed" : "")
        );
}
