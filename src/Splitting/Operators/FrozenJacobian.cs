using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.Operators;

/// <summary>The term <c>J̃·y</c>, where a user's matrix J̃ is taken at the start of each step and then held.</summary>
internal sealed class FrozenJacobian(int dimension, JacobianFunction function) : IStructuredOperator
{
    public int Dimension => dimension;

    public string Name => "Preconditioner";

    public OperatorTraits Traits => OperatorTraits.Affine | OperatorTraits.Autonomous | OperatorTraits.ChangesEachStep;

    /// <summary>Outside a run there is no step, and the matrix is taken at the arguments.</summary>
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        Multiply(new JacobianEntries(dimension).Fill(function, t, y), y, dydt);
    }

    public RightHandSide CreateEvaluator(SolverContext context)
    {
        Held held = HeldBy(context.Run);
        return (_, y, dydt) => Multiply(held.Matrix, y, dydt);
    }

    public IJacobianMatrix CreateJacobianMatrix(Term term)
    {
        RunState run = term.Context.Run;
        run.Memory?.Add("held Jacobian", HeldBy(run));
        return new Jacobian(HeldBy(run), run);
    }

    private static void Multiply(SparseRows matrix, ReadOnlySpan<double> y, Span<double> dydt)
    {
        dydt.Clear();
        matrix.MultiplyAdd(1, y, dydt);
    }

    // The implicit term and the explicit remainder must cancel exactly, so they share one matrix.
    private Held HeldBy(RunState run) => run.Shared(this, () => new Held(new JacobianEntries(dimension), function, run));

    private sealed class Held(JacobianEntries entries, JacobianFunction function, RunState run) : IRemembering
    {
        private SparseRows? _matrix;
        private long _step;

        public SparseRows Matrix
        {
            get
            {
                if (_matrix is not null && _step == run.Step.Number)
                    return _matrix;
                _matrix = entries.Fill(function, run.Window.Clamp(run.Step.Time), run.Step.State);
                _step = run.Step.Number;
                return _matrix;
            }
        }

        public void Persist(Archive archive) => entries.Persist(archive);
    }

    private sealed class Jacobian(Held held, RunState run) : IJacobianMatrix
    {
        private long _step = -1;

        public SparseRows At(double t, ReadOnlySpan<double> y, out bool changed)
        {
            (changed, _step) = (_step != run.Step.Number, run.Step.Number);
            return held.Matrix;
        }
    }
}
