using MathNet.Numerics.LinearAlgebra;
using Splitting.LinearAlgebra;
using Splitting.SubSolvers;

namespace Splitting.Operators;

/// <summary>The term <c>A·y + g(t)</c>.</summary>
internal sealed class LinearOperator : IStructuredOperator
{
    // The exponential costs n³ for each new step size.
    private const int AutomaticExponential = 16,
        LargestExponential = 128;

    private readonly SparseRows _matrix;
    private readonly Forcing? _forcing;

    public LinearOperator(Matrix<double> matrix, Forcing? forcing) =>
        (_matrix, _forcing) = (SparseRows.Of(matrix, nameof(matrix)), forcing);

    public int Dimension => _matrix.Dimension;

    public string Name => "Linear";

    public OperatorTraits Traits => OperatorTraits.Affine | (_forcing is null ? OperatorTraits.Autonomous : OperatorTraits.None);

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        dydt.Clear();
        _forcing?.Invoke(t, dydt);
        _matrix.MultiplyAdd(1, y, dydt);
    }

    public IJacobianMatrix CreateJacobianMatrix(Term term) => new ConstantJacobian(_matrix);

    public IFlowSolver? CreateFlowSolver(SubSolver choice, Term term)
    {
        // Ranks must choose alike, whatever their sizes.
        bool isSmall = Dimension <= AutomaticExponential && term.Context.Peers is null;
        if (choice != SubSolver.Exponential && (choice != SubSolver.Automatic || !isSmall))
            return null;
        if (Dimension > LargestExponential)
        {
            throw Errors.Argument(
                "subSolver",
                $"SubSolver.Exponential takes up to {LargestExponential} unknowns and this term has {Dimension}; use SubSolver.Rosenbrock."
            );
        }

        return _forcing is null
            ? new ExponentialFlow(_matrix, term.Context)
            : new AdaptiveFlow(term, new ForcedExponentialScheme(term, _matrix, _forcing));
    }
}
