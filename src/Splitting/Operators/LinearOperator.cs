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

    public LinearOperator(Matrix<double> matrix, Forcing? forcing)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (matrix.RowCount != matrix.ColumnCount || matrix.RowCount == 0)
            throw Errors.Argument(nameof(matrix), $"matrix is {matrix.RowCount} × {matrix.ColumnCount}; give a square one.");

        (int Row, int Column, double Value)[] entries = [.. matrix.EnumerateIndexed(Zeros.AllowSkip).Where(e => e.Item3 != 0)];
        (_matrix, _forcing) = (SparseRows.WithPattern(matrix.RowCount, entries.Select(e => (e.Row, e.Column))), forcing);
        foreach ((int row, int column, double value) in entries)
        {
            if (!double.IsFinite(value))
                throw Errors.OutOfRange(nameof(matrix), $"matrix[{row}, {column}] is {value}; give finite numbers.");
            _matrix.Values[_matrix.PositionOf(row, column)] = value;
        }
    }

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

    public ILinearizedSolver CreateLinearizedSolver(Term term) => new Solver(_matrix, new MatrixSolver(term.Context));

    public IFlowSolver? CreateFlowSolver(SubSolver choice, Term term)
    {
        if (choice != SubSolver.Exponential && (choice != SubSolver.Automatic || Dimension > AutomaticExponential))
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

    private sealed class Solver(SparseRows matrix, MatrixSolver solver) : ILinearizedSolver
    {
        public bool TryLinearize(double t, ReadOnlySpan<double> y)
        {
            solver.Use(matrix, y, valuesChanged: false);
            return true;
        }

        public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) => solver.TrySolve(gamma, b, x);
    }
}
