using System.Buffers;
using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>The term <c>M⁻¹G</c>. It is evaluated with the factors of M, and its solves factor <c>M − γG′</c>.</summary>
internal sealed record MassOperator(ConfiguredOperator Load, Lazy<MassMatrix> Mass) : IStructuredOperator
{
    public int Dimension => Load.Dimension;

    public string Name => Structure?.Name ?? Load.Inner.GetType().Name;

    public OperatorTraits Traits => OperatorTraits.Coupled | ((Structure?.Traits ?? 0) & ~OperatorTraits.AlongLines);

    public Ranks? Ranks => Structure?.Ranks;

    public string? Shape => Structure?.Shape;

    private IStructuredOperator? Structure => Load.Structure;

    /// <summary>Choices about the term as a whole carry over. Those that are code for G alone cannot.</summary>
    public static ISplitOperator Around(ISplitOperator term, MassMatrix mass)
    {
        ConfiguredOperator given = ConfiguredOperator.Of(term);
        if (given is not { Flow: null, ImplicitSolve: null, LinearizedSolve: null, TimeDerivative: null, StandIn: null })
        {
            throw Errors.Argument(
                nameof(term),
                $"term has a flow, solve, derivative or stand-in that does not know the mass; call WithMass first, and give those for M⁻¹G."
            );
        }

        return given with
        {
            Inner = new MassOperator(new(given.Inner) { Sparsity = given.Sparsity }, new(mass)),
            Sparsity = null,
        };
    }

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        double[] scratch = ArrayPool<double>.Shared.Rent(Mass.Value.ScratchLength);
        Load.Evaluate(t, y, dydt);
        Mass.Value.SolveInPlace(dydt, scratch);
        ArrayPool<double>.Shared.Return(scratch);
    }

    public RightHandSide CreateEvaluator(SolverContext context)
    {
        RightHandSide load = Structure?.CreateEvaluator(context) ?? Load.Evaluate;
        (MassMatrix mass, double[] scratch) = (Mass.Value, new double[Mass.Value.ScratchLength]);
        return (t, y, dydt) =>
        {
            load(t, y, dydt);
            mass.SolveInPlace(dydt, scratch);
        };
    }

    public IJacobianMatrix? CreateJacobianMatrix(Term term)
    {
        IJacobianMatrix inner = RunTerm.OfPart(Load, term.Context).CreateJacobianMatrix();
        return inner.Mass is null ? new Jacobian(inner, Mass.Value) : null;
    }

    public string? Describe(int component) => Structure?.Describe(component);

    private sealed class Jacobian(IJacobianMatrix inner, MassMatrix mass) : IJacobianMatrix
    {
        public MassMatrix Mass => mass;

        public SparseRows? Expected => inner.Expected;

        public SparseRows? At(double t, ReadOnlySpan<double> y, out bool changed) => inner.At(t, y, out changed);
    }
}
