using Splitting.Kernels;
using Splitting.LinearAlgebra;
using Splitting.Pde.Slabs;

namespace Splitting.Pde.Transport;

/// <summary>The term that applies a <see cref="LineRule"/> to each species.</summary>
internal sealed class BandedTerm : IStructuredOperator
{
    private readonly Lazy<Bands?> _steady;

    public BandedTerm(LineRule rule, int species)
    {
        Errors.RequireAtLeast(species, 1, nameof(species));
        rule.CheckCut();
        int least = rule.Axis.IsPeriodic ? 5 : 3;
        if (rule.Axis.PointCount < least)
            throw Errors.Argument(
                "grid",
                $"Axis {rule.Direction} of grid has {rule.Axis.PointCount} points; give it {least} or more."
            );
        (Rule, Dimension) = (rule, CartesianGrid.StateLength(rule.Grid.PointCount, species, nameof(species)));
        Traits =
            OperatorTraits.Affine
            | (rule.Grid.Axes.Count > 1 ? OperatorTraits.AlongLines : 0)
            | (rule.DependsOnTime ? 0 : OperatorTraits.Autonomous)
            | (rule.Diffuses ? OperatorTraits.ForwardOnly : 0);
        _steady = new(() => rule.MatrixDependsOnTime ? null : rule.Build(0));
        if (!rule.IsChecked)
            _ = Steady;
    }

    public string Name => "Banded";

    public LineRule Rule { get; }

    /// <summary>Null if the matrix depends on time.</summary>
    public Bands? Steady => _steady.Value;

    public int Dimension { get; }

    public OperatorTraits Traits { get; }

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) =>
        Apply(Steady ?? Rule.Build(t), Processor.Serial, t, y, [], dydt);

    public RightHandSide CreateEvaluator(SolverContext context)
    {
        BandsCache cache = CacheFor(context);
        return (t, y, dydt) => Apply(cache.At(t), context.Processor, t, y, [], dydt);
    }

    public Accumulation CreateAccumulator(SolverContext context)
    {
        BandsCache cache = CacheFor(context);
        return (t, y, addend, sum) => Apply(cache.At(t), context.Processor, t, y, addend, sum);
    }

    public ILinearizedSolver CreateLinearizedSolver(Term term)
    {
        BandsCache cache = CacheFor(term.Context);
        var local = new BandedSolver(Rule, cache, term.Context);
        return Rule.Halo is { } halo
            ? new CutLineSolver(
                local,
                (t, scale, result) => cache.At(t).AddGhosts(scale, [], result),
                halo,
                Rule.IsWide ? 2 : 1,
                Rule.MatrixDependsOnTime,
                term.Context
            )
            : local;
    }

    // A matrix that changes with time may change its pattern too, so it is left to differences.
    public IJacobianMatrix? CreateJacobianMatrix(Term term) =>
        Steady is not { } steady
            ? null
            : term.Context.Run.Shared(steady, () =>
                new ConstantJacobian(
                    SparseRows.Of(
                        Dimension,
                        Enumerable
                            .Range(0, Dimension / Rule.Grid.PointCount)
                            .SelectMany(s => steady.Entries(s * Rule.Grid.PointCount))
                    )
                )
            );

    private BandsCache CacheFor(SolverContext context) => context.Run.Shared(this, () => new BandsCache(Rule, Steady));

    private void Apply(
        Bands bands,
        Processor processor,
        double t,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> addend,
        Span<double> dydt
    )
    {
        Errors.RequireStates(y, dydt, Dimension);
        bands.Apply(processor, t, y, addend, dydt);
    }
}
