namespace Splitting;

/// <summary>The work that a run did for one term, rejected steps included.</summary>
/// <remarks>A term that is solved cell by cell counts each cell's work in its flows separately.</remarks>
public sealed class TermStatistics
{
    internal TermStatistics(string name, TermCounters counters)
    {
        (Name, Evaluations, Jacobians, Factorizations) = (
            name,
            counters.Evaluations,
            counters.Jacobians,
            counters.Factorizations
        );
        (LinearSolves, ImplicitSolves, Flows) = (counters.LinearSolves, counters.ImplicitSolves, counters.Flows);
        (SubSteps, RejectedSubSteps) = (counters.SubSteps, counters.RejectedSubSteps);
    }

    /// <summary>The kind of term, as error messages name it.</summary>
    public string Name { get; }

    /// <summary>Evaluations of the right-hand side, those for difference quotients included.</summary>
    public long Evaluations { get; }

    /// <summary>Linearisations.</summary>
    public long Jacobians { get; }

    /// <summary>Matrix factorisations and matrix exponentials.</summary>
    public long Factorizations { get; }

    /// <summary>Solves with <c>I − γJ</c>.</summary>
    public long LinearSolves { get; }

    /// <summary>Solves of <c>y − γ F(t, y) = b</c>.</summary>
    public long ImplicitSolves { get; }

    /// <summary>Times that the term was integrated over a part of a step.</summary>
    public long Flows { get; }

    /// <summary>Steps that its sub-solver accepted.</summary>
    public long SubSteps { get; }

    /// <summary>Steps that its sub-solver took back.</summary>
    public long RejectedSubSteps { get; }

    /// <summary>The name and the main counts.</summary>
    public override string ToString() =>
        $"{Name}: {Evaluations} evaluations, {Jacobians} Jacobians, {LinearSolves} linear solves, {SubSteps} sub-steps";
}
