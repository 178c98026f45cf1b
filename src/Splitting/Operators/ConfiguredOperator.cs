using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>A term with the user's choices about how to solve it. Choices merge, so wrappers never nest.</summary>
internal sealed record ConfiguredOperator(ISplitOperator Inner) : ISplitOperator
{
    public int Dimension => Inner.Dimension;

    public bool IsExplicit { get; init; }

    public SubSolver SubSolver { get; init; } = SubSolver.Automatic;

    public ExactFlow? Flow { get; init; }

    public ImplicitSolve? ImplicitSolve { get; init; }

    public LinearizedSolve? LinearizedSolve { get; init; }

    public RightHandSide? TimeDerivative { get; init; }

    public ISplitOperator? StandIn { get; init; }

    /// <summary>The entries that the Jacobian is said to have.</summary>
    public SparseRows? Sparsity { get; init; }

    /// <summary>A term with no structure of its own keeps its choices, which may declare one.</summary>
    public IEnumerable<ISplitOperator> Summands =>
        Inner is IStructuredOperator known && Sparsity is null ? known.Summands : [this];

    /// <summary>Null unless the term is one of the library's own.</summary>
    internal IStructuredOperator? Structure => Inner as IStructuredOperator;

    public static ConfiguredOperator Of(ISplitOperator term)
    {
        ArgumentNullException.ThrowIfNull(term);
        return term as ConfiguredOperator ?? new ConfiguredOperator(term);
    }

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => Inner.Evaluate(t, y, dydt);
}
