using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>The linearised solve that any term can have: by the factors of its stored Jacobian, if it can be stored.</summary>
internal sealed class AssembledSolver : ILinearizedSolver
{
    private readonly Term _term;
    private readonly IJacobianMatrix _jacobian;
    private readonly MatrixSolver _solver;
    private MatrixFreeSolver? _matrixFree;
    private bool _isStored;

    public AssembledSolver(Term term)
    {
        (_term, _jacobian) = (term, term.CreateJacobianMatrix());
        _solver = new MatrixSolver(term.Context, _jacobian.Mass);
        if (_jacobian.Expected is { } pattern)
            _solver.Analyze(pattern);
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        SparseRows? matrix = _jacobian.At(t, y, out bool changed);
        _isStored = matrix is not null;
        if (matrix is null)
            return (_matrixFree ??= new MatrixFreeSolver(_term)).TryLinearize(t, y);
        _solver.Use(matrix, y, changed);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) =>
        _isStored ? _solver.TrySolve(gamma, b, x) : _matrixFree!.TrySolve(gamma, b, x);
}
