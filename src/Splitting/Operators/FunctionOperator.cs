using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>A term given as a delegate.</summary>
internal sealed class FunctionOperator : IStructuredOperator
{
    private readonly RightHandSide _rhs;
    private readonly JacobianFunction? _jacobian;

    public FunctionOperator(int dimension, RightHandSide rhs, JacobianFunction? jacobian)
    {
        Errors.RequireAtLeast(dimension, 1, nameof(dimension));
        ArgumentNullException.ThrowIfNull(rhs);
        (Dimension, _rhs, _jacobian) = (dimension, rhs, jacobian);
    }

    public int Dimension { get; }

    public string Name => "Function";

    public OperatorTraits Traits => OperatorTraits.None;

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        dydt.Clear();
        _rhs(t, y, dydt);
    }

    public ILinearizedSolver? CreateLinearizedSolver(Term term) => _jacobian is null ? null : new Solver(_jacobian, term);

    /// <summary>
    /// A Jacobian that is too stiff freezes the solution, and its own error estimate with it. So the user's is checked
    /// against differences at every call whose number is a power of two, and differences take over while it is wrong.
    /// </summary>
    private sealed class Solver(JacobianFunction function, Term term) : ILinearizedSolver
    {
        private readonly JacobianEntries _entries = new(term.Context.Dimension);
        private readonly MatrixSolver _solver = new(term.Context);
        private readonly Differences _differences = new(term);
        private DifferenceSolver? _fallback;
        private long _calls;
        private bool _isWrong;

        public bool TryLinearize(double t, ReadOnlySpan<double> y)
        {
            SparseRows jacobian = _entries.Fill(function, t, y);
            if (long.IsPow2(++_calls) || _isWrong)
            {
                _differences.MoveTo(t, y);
                _isWrong = !_differences.AgreeWith(jacobian, 1e-2);
            }

            if (_isWrong)
                return (_fallback ??= new DifferenceSolver(term)).TryLinearize(t, y);
            _solver.Use(jacobian, y, valuesChanged: true);
            return true;
        }

        public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) =>
            _isWrong ? _fallback!.TrySolve(gamma, b, x) : _solver.TrySolve(gamma, b, x);
    }
}
