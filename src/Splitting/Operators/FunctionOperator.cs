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

    public ILinearizedSolver? CreateLinearizedSolver(Term term) => _jacobian is null ? null : new Solver(_jacobian, term.Context);

    private sealed class Solver(JacobianFunction function, SolverContext context) : ILinearizedSolver
    {
        private readonly JacobianEntries _entries = new(context.Dimension);
        private readonly MatrixSolver _solver = new(context);

        public bool TryLinearize(double t, ReadOnlySpan<double> y)
        {
            _solver.Use(_entries.Fill(function, t, y), y, valuesChanged: true);
            return true;
        }

        public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) => _solver.TrySolve(gamma, b, x);
    }
}
