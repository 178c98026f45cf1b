using Splitting.LinearAlgebra;

namespace Splitting;

/// <summary>
/// A term as a <see cref="Stepper"/> sees it in one run. It has every capability, whether its own or supplied by the
/// library. A call that returns false asks for a shorter step; one that returns true has given finite numbers.
/// </summary>
public abstract class Term
{
    private protected Term(SolverContext context, OperatorTraits traits) => (Context, Traits) = (context, traits);

    /// <summary>True if the term was marked by <see cref="SplitOperator.AsExplicit"/>, or is explicit by nature.</summary>
    public abstract bool IsExplicit { get; }

    internal SolverContext Context { get; }

    internal OperatorTraits Traits { get; }

    internal abstract string Name { get; }

    /// <summary>The order of <see cref="TryAdvance"/> if it takes fixed steps; null if it controls its own error.</summary>
    internal abstract int? FlowOrder { get; }

    /// <summary>True if the flow is the user's own code, which need not go through <see cref="Evaluate"/>.</summary>
    internal abstract bool HasOwnFlow { get; }

    internal virtual bool HasOwnImplicitSolve => false;

    /// <summary>False if the term does not supply <c>∂F/∂t</c>.</summary>
    internal virtual bool TryDifferentiateInTime(double t, ReadOnlySpan<double> y, Span<double> derivative) => false;

    /// <summary>The terms that this one is the sum of, with the same context; or else itself.</summary>
    internal abstract Term[] CreateParts();

    /// <summary>Overwrites <paramref name="dydt"/> with <c>F(t, y)</c>.</summary>
    public abstract void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt);

    /// <summary>Evaluates. False if a value is not finite, which is recorded as this term's failure.</summary>
    internal bool TryEvaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Evaluate(t, y, dydt);
        return Context.CheckFinite(t, dydt);
    }

    /// <summary>Sets the sum to <c>addend + F(t, y)</c>. The addend may be the sum itself.</summary>
    internal virtual void Accumulate(
        double t,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> addend,
        Span<double> sum,
        Span<double> scratch
    )
    {
        Evaluate(t, y, scratch);
        Context.Vectors.AddScaled(addend, 1, scratch, sum);
    }

    /// <summary>
    /// Advances <paramref name="y"/> by <c>y′ = F(t, y) + source</c> from <paramref name="t"/> to <c>t + h</c>.
    /// </summary>
    public abstract bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source = default);

    /// <summary>Replaces the guess in <paramref name="y"/> by the solution of <c>y − γ F(t, y) = b</c>.</summary>
    public abstract bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y);

    /// <summary>Fixes <c>J = F′(t, y)</c> for <see cref="TrySolveLinearized"/>.</summary>
    public abstract bool TryLinearize(double t, ReadOnlySpan<double> y);

    /// <summary>Solves <c>(I − γJ) x = b</c>.</summary>
    public abstract bool TrySolveLinearized(double gamma, ReadOnlySpan<double> b, Span<double> x);

    /// <summary>A solver with a Jacobian of its own, so that two users of this term do not disturb each other.</summary>
    internal abstract ILinearizedSolver CreateLinearizedSolver();

    /// <summary>Likewise, with a factorisation of its own. It may stop once it has cut the guess's error to this share.</summary>
    internal abstract IImplicitSolver CreateImplicitSolver(double reduction = 0);

    /// <summary>The stored Jacobian, exact or by differences.</summary>
    internal abstract IJacobianMatrix CreateJacobianMatrix();

    /// <summary>Terms whose sum has the same Jacobian.</summary>
    internal abstract IEnumerable<ISplitOperator> Summands { get; }

    /// <summary>True if the <see cref="Summands"/> also have the same value, and the user has given no solver.</summary>
    internal virtual bool IsPlainSum => false;

    /// <summary>Null unless the term's structure gives one.</summary>
    internal virtual INewtonUpdate? CreateNewtonUpdate() => null;

    /// <summary>The cheap term that a propagator may use in its place; null if there is none.</summary>
    internal virtual Term? CreateStandIn() => null;

    internal abstract void Reset();

    internal bool Is(OperatorTraits traits) => (Traits & traits) == traits;
}
