using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting;

/// <summary>Sets the sum to <c>addend + F(t, y)</c>. The addend may be the sum itself.</summary>
internal delegate void Accumulation(double t, ReadOnlySpan<double> y, ReadOnlySpan<double> addend, Span<double> sum);

/// <summary>One of the library's own terms, whose structure gives faster solvers and clearer errors.</summary>
internal interface IStructuredOperator : ISplitOperator
{
    string Name { get; }

    OperatorTraits Traits { get; }

    /// <summary>The points along each axis of the term's grid, in words; null if it has none.</summary>
    string? Shape => null;

    /// <summary>Those that the user has set to 0 are left out.</summary>
    IEnumerable<HeldEnd> HeldEnds => [];

    /// <summary>The processes among which the term's grid is cut; null if it is not.</summary>
    Ranks? Ranks => null;

    /// <summary>Evaluates with the run's threads and scratch, which the shared term cannot hold.</summary>
    RightHandSide CreateEvaluator(SolverContext context) => Evaluate;

    /// <summary>Null unless the term can add itself to a sum in one pass.</summary>
    Accumulation? CreateAccumulator(SolverContext context) => null;

    /// <summary>Null leaves the choice to the general adapter.</summary>
    ILinearizedSolver? CreateLinearizedSolver(Term term) => null;

    /// <summary>The exact Jacobian; null leaves it to differences.</summary>
    IJacobianMatrix? CreateJacobianMatrix(Term term) => null;

    /// <summary>The terms that this one is the sum of, as far down as that goes.</summary>
    IEnumerable<ISplitOperator> Summands => [this];

    /// <summary>Takes out of a sum this term and those that it can be solved with; null if it has no such solver.</summary>
    ICoupledSystem? Couple(List<ISplitOperator> summands, SolverContext context) => null;

    /// <summary>Null if the term has no form of its own for this sub-solver.</summary>
    IFlowSolver? CreateFlowSolver(SubSolver choice, Term term) => null;

    /// <summary>Names a component in the user's words, or returns null.</summary>
    string? Describe(int component) => null;
}
