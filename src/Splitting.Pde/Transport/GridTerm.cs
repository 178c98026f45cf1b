using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Pde;

/// <summary>
/// The base of <see cref="AxisTerm"/>, <see cref="Advection"/>, <see cref="MixedDerivative"/> and
/// <see cref="Galerkin"/>, which are immutable.
/// </summary>
public abstract class GridTerm : IStructuredOperator
{
    private readonly IStructuredOperator _inner;
    private readonly CartesianGrid _grid;

    private protected GridTerm(CartesianGrid grid, IStructuredOperator inner) => (_grid, _inner) = (grid, inner);

    /// <inheritdoc/>
    public int Dimension => _inner.Dimension;

    string IStructuredOperator.Name => GetType().Name;

    string IStructuredOperator.Shape => _grid.Shape;

    Ranks? IStructuredOperator.Ranks => _grid.Ranks;

    OperatorTraits IStructuredOperator.Traits => _inner.Traits;

    IEnumerable<ISplitOperator> IStructuredOperator.Summands => _inner.Summands;

    IEnumerable<HeldEnd> IStructuredOperator.HeldEnds => HeldEnds;

    private protected virtual IEnumerable<HeldEnd> HeldEnds => [];

    /// <inheritdoc/>
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => _inner.Evaluate(t, y, dydt);

    RightHandSide IStructuredOperator.CreateEvaluator(SolverContext context) => _inner.CreateEvaluator(context);

    Accumulation? IStructuredOperator.CreateAccumulator(SolverContext context) => _inner.CreateAccumulator(context);

    ILinearizedSolver? IStructuredOperator.CreateLinearizedSolver(Term term) => _inner.CreateLinearizedSolver(term);

    IJacobianMatrix? IStructuredOperator.CreateJacobianMatrix(Term term) => _inner.CreateJacobianMatrix(term);

    string IStructuredOperator.Describe(int component) => _grid.Describe(component);

    private protected static CartesianGrid WithAxis(CartesianGrid grid, int axis, string name)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Errors.RequireIndex(axis, grid.Axes.Count, name);
        return grid;
    }
}
