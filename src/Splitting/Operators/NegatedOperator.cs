using System.Numerics.Tensors;

namespace Splitting.Operators;

/// <summary>The term <c>−F</c>, to be evaluated only.</summary>
internal sealed class NegatedOperator(ISplitOperator term) : IStructuredOperator
{
    private readonly IStructuredOperator? _structure = ConfiguredOperator.Of(term).Structure;

    public int Dimension => term.Dimension;

    public string Name => "Negated";

    public OperatorTraits Traits =>
        OperatorTraits.Subtracts | ((_structure?.Traits ?? 0) & (OperatorTraits.Autonomous | OperatorTraits.ChangesEachStep));

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => Negate(term.Evaluate, t, y, dydt);

    public RightHandSide CreateEvaluator(SolverContext context)
    {
        RightHandSide inner = _structure?.CreateEvaluator(context) ?? term.Evaluate;
        return (t, y, dydt) => Negate(inner, t, y, dydt);
    }

    private static void Negate(RightHandSide rhs, double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        rhs(t, y, dydt);
        TensorPrimitives.Negate(dydt, dydt);
    }
}
