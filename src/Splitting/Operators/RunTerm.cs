using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting.Operators;

/// <summary>The one place where a term's missing capabilities are supplied. Each solver is made when it is first used.</summary>
internal sealed class RunTerm : Term
{
    private readonly ConfiguredOperator _term;
    private readonly IStructuredOperator? _structured;
    private readonly Deferred<IFlowSolver> _flow;
    private readonly Deferred<IImplicitSolver> _implicit;
    private readonly Deferred<ILinearizedSolver> _linearized;
    private readonly Deferred<Tuple<int?>> _flowOrder;
    private RightHandSide? _evaluate;
    private (bool IsKnown, Accumulation? Call) _accumulate;
    private double[]? _copy;

    public RunTerm(ISplitOperator term, SolverContext context)
        : base(context, ConfiguredOperator.Of(term).Structure?.Traits ?? OperatorTraits.None)
    {
        _term = ConfiguredOperator.Of(term);
        _structured = _term.Structure;
        _flow = context.Run.Defer(CreateFlow);
        _implicit = context.Run.Defer(() => CreateImplicitSolver());
        _linearized = context.Run.Defer(CreateLinearizedSolver);
        _flowOrder = context.Run.Defer(() => Tuple.Create(_term.SubSolver.FixedOrder(this)));
    }

    public override bool IsExplicit => _term.IsExplicit || Is(OperatorTraits.Explicit);

    internal override string Name => _structured?.Name ?? _term.Inner.GetType().Name;

    internal override int? FlowOrder => _flowOrder.Value.Item1;

    internal override bool HasOwnFlow =>
        _term.Flow is not null || (_term.Inner is IHasFlow && _term.SubSolver == SubSolver.Automatic);

    internal override IEnumerable<ISplitOperator> Summands => _term.Summands;

    internal override bool IsPlainSum =>
        _term is { ImplicitSolve: null, LinearizedSolve: null }
        && (_term.Inner is not CombinedTerms sum || sum.Parts.All(part => part.IsPlainSum));

    /// <summary>All the solvers of a run get the same term for a part of a term, and so share what is learnt of its pattern.</summary>
    public static RunTerm OfPart(ISplitOperator part, SolverContext context) =>
        context.Run.Shared(typeof(RunTerm), () => new Dictionary<ISplitOperator, RunTerm>(ReferenceEqualityComparer.Instance))
            is var made
        && made.TryGetValue(part, out RunTerm? known)
            ? known
            : made[part] = new RunTerm(part, context);

    internal override Term[] CreateParts() =>
        _term.Inner is SumOperator sum
            ? [.. sum.Parts.Select(part => new RunTerm(part, Context))]
            : [new RunTerm(_term with { SubSolver = SubSolver.Automatic }, Context)];

    internal override bool HasOwnImplicitSolve => _term.ImplicitSolve is not null;

    internal override bool TryDifferentiateInTime(double t, ReadOnlySpan<double> y, Span<double> derivative)
    {
        derivative.Clear();
        _term.TimeDerivative?.Invoke(Context.Run.Window.Clamp(t), y, derivative);
        return _term.TimeDerivative is not null;
    }

    public string? Describe(int component) => _structured?.Describe(component);

    public override void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Context.Dimension);
        if (_term.Inner is not CombinedTerms)
            Context.Counters.Evaluations++;
        _evaluate ??= _structured?.CreateEvaluator(Context) ?? _term.Inner.Evaluate;
        _evaluate(Context.Run.Window.Clamp(t), y, dydt);
    }

    internal override void Accumulate(
        double t,
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> addend,
        Span<double> sum,
        Span<double> scratch
    )
    {
        if (!_accumulate.IsKnown)
            _accumulate = (true, _structured?.CreateAccumulator(Context));
        if (_accumulate.Call is null)
        {
            base.Accumulate(t, y, addend, sum, scratch);
            return;
        }

        Context.Counters.Evaluations++;
        _accumulate.Call(Context.Run.Window.Clamp(t), y, addend, sum);
    }

    public override bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source = default)
    {
        Errors.RequireFinite(h, nameof(h));
        Errors.RequireLength(y.Length, Context.Dimension, nameof(y));
        if (!source.IsEmpty)
            Errors.RequireLength(source.Length, Context.Dimension, nameof(source));
        if (h == 0)
            return true;
        if (h < 0 && Is(OperatorTraits.ForwardOnly))
        {
            throw Errors.OutOfRange(
                nameof(h),
                $"h is {h}, but term {Context.TermIndex} ({Name}) cannot run backward; use a method with forward sub-steps."
            );
        }

        Context.Counters.Flows++;
        bool advanced = _flow.Value.TryAdvance(t, h, y, source);

        // Cells take their own steps, so ranks differ in their work.
        if (Context.Peers is { } peers)
            Context.Run.Work = (long)peers.Max(Context.Run.Work);
        return Context.Outcome(advanced, FailureKind.FlowFailed, t + h, y);
    }

    public override bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y) =>
        _implicit.Value.TrySolve(t, gamma, Apart(b, y, nameof(y)), y);

    public override bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        Errors.RequireLength(y.Length, Context.Dimension, nameof(y));
        return _linearized.Value.TryLinearize(t, y);
    }

    public override bool TrySolveLinearized(double gamma, ReadOnlySpan<double> b, Span<double> x) =>
        _linearized.Value.TrySolve(gamma, Apart(b, x, nameof(x)), x);

    // A Jacobian that reaches across ranks cannot be stored, nor probed for by one of them.
    internal override ILinearizedSolver CreateLinearizedSolver() =>
        CreateOwnLinearizedSolver()
        ?? new CheckedLinearizedSolver(Context.Peers is null ? new AssembledSolver(this) : new MatrixFreeSolver(this), Context);

    /// <summary>Null unless the user, or the term's structure, gives one.</summary>
    public ILinearizedSolver? CreateOwnLinearizedSolver()
    {
        ILinearizedSolver? solver =
            _term.LinearizedSolve is { } solve ? new DelegateLinearizedSolver(solve, Context.Dimension)
            : _term.Inner is IHasLinearizedSolve own ? own.CreateLinearizedSolver(Context)
            : _structured?.CreateLinearizedSolver(this);
        return solver is null ? null : new CheckedLinearizedSolver(solver, Context);
    }

    internal override IImplicitSolver CreateImplicitSolver(double reduction = 0) =>
        new CheckedImplicitSolver(
            _term.ImplicitSolve is { } solve ? new DelegateImplicitSolver(solve)
                : _term.Inner is IHasImplicitSolve own ? own.CreateImplicitSolver(Context)
                : new Newton(this, reduction),
            Context
        );

    internal override IJacobianMatrix CreateJacobianMatrix() =>
        _structured?.CreateJacobianMatrix(this) ?? new DifferenceJacobian(this, _term.Sparsity);

    internal override INewtonUpdate? CreateNewtonUpdate() =>
        IsPlainSum && SumSolver.UpdateFor(Summands, Context) is { } update
            ? new CountedUpdate(update, _term.Inner is CombinedTerms combined ? combined.Parts : [this])
            : null;

    internal override Term? CreateStandIn() => _term.StandIn is { } cheap ? new RunTerm(cheap, Context) : null;

    internal override void Reset()
    {
        _flow.Made?.Reset();
        _implicit.Made?.Reset();
    }

    private IFlowSolver CreateFlow() =>
        _term.Flow is { } flow ? new DelegateFlow(flow, Context.Run.Defer(CreateSubSolver)) : CreateSubSolver();

    private IFlowSolver CreateSubSolver()
    {
        SubSolver choice = _term.SubSolver;
        if (choice == SubSolver.Automatic && _term.Inner is IHasFlow own)
            return own.CreateFlowSolver(Context);
        if (choice == SubSolver.Automatic && IsExplicit)
            choice = SubSolver.DormandPrince;
        return _structured?.CreateFlowSolver(choice, this) ?? choice.CreateFlowSolver(this);
    }

    // Solving in place is natural for a scheme, and no solver should have to allow for it.
    private ReadOnlySpan<double> Apart(ReadOnlySpan<double> b, ReadOnlySpan<double> result, string resultName)
    {
        Errors.RequireLength(b.Length, Context.Dimension, nameof(b));
        Errors.RequireLength(result.Length, Context.Dimension, resultName);
        if (!b.Overlaps(result))
            return b;
        b.CopyTo(_copy ??= new double[b.Length]);
        return _copy;
    }

    private sealed class CountedUpdate(INewtonUpdate update, Term[] parts) : INewtonUpdate
    {
        public bool TryUpdate(double t, double gamma, ReadOnlySpan<double> y, ReadOnlySpan<double> c, Span<double> x)
        {
            foreach (Term part in parts)
                part.Context.Counters.Evaluations++;
            parts[0].Context.Counters.Jacobians++;
            parts[0].Context.Counters.LinearSolves++;
            return update.TryUpdate(t, gamma, y, c, x);
        }
    }
}
