using Splitting.Persistence;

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

    public void Persist(Archive archive)
    {
        long[] counts = Array.ConvertAll(
            [Evaluations, Jacobians, Factorizations, LinearSolves, ImplicitSolves, Flows, SubSteps, RejectedSubSteps],
            archive.Value
        );

        // The Jacobians that loading takes again do not count.
        archive.AfterLoading(() =>
            (Evaluations, Jacobians, Factorizations, LinearSolves, ImplicitSolves, Flows, SubSteps, RejectedSubSteps) = (
                counts[0],
                counts[1],
                counts[2],
                counts[3],
                counts[4],
                counts[5],
                counts[6],
                counts[7]
            )
        );
    }

    public void Clear() =>
        Evaluations = Jacobians = Factorizations = LinearSolves = ImplicitSolves = Flows = SubSteps = RejectedSubSteps = 0;
}
