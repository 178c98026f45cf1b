using System.Buffers;
using System.Numerics.Tensors;
using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>The sum of several terms.</summary>
internal sealed class SumOperator(ISplitOperator[] parts) : IStructuredOperator
{
    private const OperatorTraits Inherited =
        OperatorTraits.ForwardOnly | OperatorTraits.ChangesEachStep | OperatorTraits.Subtracts;

    private readonly IStructuredOperator?[] _structures = Array.ConvertAll(parts, part => ConfiguredOperator.Of(part).Structure);

    public ISplitOperator[] Parts => parts;

    public IEnumerable<ISplitOperator> Summands => parts.SelectMany(part => ConfiguredOperator.Of(part).Summands);

    public int Dimension => parts[0].Dimension;

    public string Name => "Sum";

    public string? Shape => _structures.Select(part => part?.Shape).FirstOrDefault(shape => shape is not null);

    // An approximation that is taken away again need not have the data of what it stands for.
    public IEnumerable<HeldEnd> HeldEnds =>
        Traits.HasFlag(OperatorTraits.Subtracts) ? [] : _structures.SelectMany(part => part?.HeldEnds ?? []);

    public Ranks? Ranks => TermList.RanksOf(parts);

    // Even a sum of affine terms is not marked so: its Jacobian may come from differences, and one Newton step is not exact.
    public OperatorTraits Traits =>
        OperatorTraits.Coupled
        | (_structures.All(part => part?.Traits.HasFlag(OperatorTraits.Autonomous) == true) ? OperatorTraits.Autonomous : 0)
        | (_structures.Aggregate(OperatorTraits.None, (any, part) => any | (part?.Traits ?? 0)) & Inherited);

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        double[] scratch = ArrayPool<double>.Shared.Rent(Dimension);
        dydt.Clear();
        foreach (ISplitOperator part in parts)
        {
            part.Evaluate(t, y, scratch.AsSpan(0, Dimension));
            TensorPrimitives.Add(dydt, scratch.AsSpan(0, Dimension), dydt);
        }

        ArrayPool<double>.Shared.Return(scratch);
    }

    public RightHandSide CreateEvaluator(SolverContext context)
    {
        RightHandSide[] evaluators = [.. parts.Select((part, i) => _structures[i]?.CreateEvaluator(context) ?? part.Evaluate)];
        var scratch = new double[Dimension];
        return (t, y, dydt) =>
        {
            evaluators[0](t, y, dydt);
            for (int i = 1; i < evaluators.Length; i++)
            {
                evaluators[i](t, y, scratch);
                context.Vectors.AddScaled(dydt, 1, scratch, dydt);
            }
        };
    }

    public ILinearizedSolver? CreateLinearizedSolver(Term term) => SumSolver.For(Summands, term);

    public IJacobianMatrix CreateJacobianMatrix(Term term) =>
        new SumJacobian(parts.Select(part => RunTerm.OfPart(part, term.Context).CreateJacobianMatrix()));

    public string? Describe(int component) =>
        _structures.Select(part => part?.Describe(component)).FirstOrDefault(text => text is not null);
}
