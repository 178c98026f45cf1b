using Splitting.LinearAlgebra;
using Splitting.Persistence;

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

    public IJacobianMatrix? CreateJacobianMatrix(Term term) => _jacobian is null ? null : new Checked(_jacobian, term);

    /// <summary>
    /// A Jacobian that is too stiff freezes the solution, and its own error estimate with it. So the user's is checked
    /// against differences at every call whose number is a power of two, and differences take over while it is wrong.
    /// </summary>
    private sealed class Checked : IJacobianMatrix, IRemembering
    {
        private readonly JacobianFunction _function;
        private readonly RunMemory? _memory;
        private readonly JacobianEntries _entries;
        private readonly Differences _differences;
        private readonly Deferred<DifferenceJacobian> _fallback;
        private long _calls;
        private bool _isWrong;

        public Checked(JacobianFunction function, Term term)
        {
            (_function, _memory, _entries, _differences) = (
                function,
                term.Context.Run.Memory,
                new(term.Context.Dimension),
                new(term)
            );
            _fallback = term.Context.Run.Defer(() => new DifferenceJacobian(term));
            _memory?.Add("given Jacobian", this);
        }

        public SparseRows? At(double t, ReadOnlySpan<double> y, out bool changed)
        {
            SparseRows jacobian = _entries.Fill(_function, t, y);
            if (_memory?.IsReplaying != true && (long.IsPow2(++_calls) || _isWrong))
            {
                _differences.MoveTo(t, y);
                _isWrong = !_differences.AgreeWith(jacobian, 1e-2);
            }

            changed = true;
            return _isWrong ? _fallback.Value.At(t, y, out changed) : jacobian;
        }

        public void Persist(Archive archive)
        {
            (_calls, _isWrong) = (archive.Value(_calls), archive.Value(_isWrong));
            _entries.Persist(archive);
        }
    }
}
