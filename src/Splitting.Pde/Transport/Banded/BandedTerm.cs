using Splitting.LinearAlgebra;

namespace Splitting.Pde.Transport;

/// <summary>The term that applies a <see cref="LineRule"/> to each species.</summary>
internal sealed class BandedTerm : IStructuredOperator
{
    private readonly Bands? _steady;

    public BandedTerm(LineRule rule, int species)
    {
        Errors.RequireAtLeast(species, 1, nameof(species));
        int least = rule.Axis.IsPeriodic ? 5 : 3;
        if (rule.Axis.PointCount < least)
            throw Errors.Argument(
                "grid",
                $"Axis {rule.Direction} of grid has {rule.Axis.PointCount} points; give it {least} or more."
            );
        (Rule, Dimension) = (rule, CartesianGrid.StateLength(rule.Grid.PointCount, species, nameof(species)));
        _steady = rule.MatrixDependsOnTime ? null : rule.Build(0);
    }

    public string Name => "Banded";

    public LineRule Rule { get; }

    public int Dimension { get; }

    public OperatorTraits Traits =>
        OperatorTraits.Affine
        | (Rule.Grid.Axes.Count > 1 ? OperatorTraits.AlongLines : 0)
        | (Rule.DependsOnTime ? 0 : OperatorTraits.Autonomous);

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => Apply(_steady ?? Rule.Build(t), t, y, dydt);

    public RightHandSide CreateEvaluator(SolverContext context)
    {
        BandsCache cache = CacheFor(context);
        return (t, y, dydt) => Apply(cache.At(t), t, y, dydt);
    }

    public ILinearizedSolver CreateLinearizedSolver(Term term) => new BandedSolver(Rule, CacheFor(term.Context), term.Context);

    // A matrix that changes with time may change its pattern too, so it is left to differences.
    public IJacobianMatrix? CreateJacobianMatrix(Term term) =>
        _steady is null
            ? null
            : term.Context.Run.Shared(_steady, () =>
                new ConstantJacobian(
                    SparseRows.Of(
                        Dimension,
                        Enumerable
                            .Range(0, Dimension / Rule.Grid.PointCount)
                            .SelectMany(s => _steady.Entries(s * Rule.Grid.PointCount))
                    )
                )
            );

    private BandsCache CacheFor(SolverContext context) => context.Run.Shared(this, () => new BandsCache(Rule, _steady));

    private void Apply(Bands bands, double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        for (int at = 0, n = Rule.Grid.PointCount; at < Dimension; at += n)
            bands.Apply(t, y.Slice(at, n), dydt.Slice(at, n));
    }
}
