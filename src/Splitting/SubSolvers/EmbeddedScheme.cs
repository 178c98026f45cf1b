using Splitting.Persistence;

namespace Splitting.SubSolvers;

/// <summary>One step of a sub-solver, with an error estimate. <see cref="AdaptiveFlow"/> picks the steps.</summary>
internal abstract class EmbeddedScheme(Term term)
{
    /// <summary>The estimate shrinks like <c>h</c> to this power.</summary>
    public abstract int ErrorOrder { get; }

    /// <summary>The longest step that the scheme can take from the point of the last <see cref="Prepare"/>.</summary>
    public virtual double LongestStep => double.PositiveInfinity;

    protected Term Term { get; } = term;

    protected SolverContext Context { get; } = term.Context;

    /// <summary>Called once at each point, before the attempts to step from it.</summary>
    public virtual void Prepare(in FlowPoint point) { }

    /// <summary>The norm of the step's error, which is NaN if the step could not be taken.</summary>
    public abstract double Attempt(in FlowPoint point, double h, Span<double> next);

    /// <summary>Lets a scheme with step-size rules of its own change the factor for the next attempt.</summary>
    public virtual double Adjust(double factor, bool accepted) => factor;

    /// <summary>Called when the last attempt is accepted.</summary>
    /// <returns>The slope at its end if the scheme has it, or else an empty span.</returns>
    public virtual ReadOnlySpan<double> Accept(double h) => [];

    public virtual void Reset() { }

    /// <summary>Passes what one flow hands on to the next.</summary>
    public virtual void Persist(Archive archive) { }

    protected double[] NewVector() => new double[Context.Dimension];

    protected double[][] NewVectors(int count) => [.. Enumerable.Range(0, count).Select(_ => NewVector())];
}
