namespace Splitting;

/// <summary>The running totals behind <see cref="TermStatistics"/>.</summary>
internal sealed class TermCounters
{
    public long Evaluations { get; set; }

    public long Jacobians { get; set; }

    public long Factorizations { get; set; }

    public long LinearSolves { get; set; }

    public long ImplicitSolves { get; set; }

    public long Flows { get; set; }

    public long SubSteps { get; set; }

    public long RejectedSubSteps { get; set; }

    public void Clear() =>
        Evaluations = Jacobians = Factorizations = LinearSolves = ImplicitSolves = Flows = SubSteps = RejectedSubSteps = 0;
}
