using Splitting.Operators;

namespace Splitting.Methods;

/// <summary>
/// The parts of a DC–S step, and the step with a fixed number of sweeps. With S the propagator between nodes, the predictor
/// is <c>Uᵢ = S(Uᵢ₋₁)</c>. A sweep takes the residuals <c>rᵢ = Uᵢ₋₁ + ∫F − Uᵢ</c> and sets <c>Uᵢ += rᵢ + S(new Uᵢ₋₁) −
/// S(old Uᵢ₋₁)</c>.
/// </summary>
internal sealed class DcsStepper : Stepper
{
    private readonly StepperContext _context;
    private readonly Term[] _cheap;
    private readonly Stepper _propagator;
    private readonly double[][] _residuals,
        _propagated;
    private readonly double[] _work,
        _ones;
    private readonly bool _isPlain,
        _refusesDivergence;
    private bool _hasDiverged;

    public DcsStepper(DeferredCorrectionSplitting method, StepperContext context, bool useStandIns = true)
    {
        int count = method.Quadrature.Count;
        (_context, _cheap) = (context, [.. context.Terms.Select(term => (useStandIns ? term.CreateStandIn() : null) ?? term)]);
        _propagator = context.WithFixedSteps().With(_cheap).CreateStepper(method.Propagator, nameof(method.Propagator));
        Nodes = new Collocation(method.Quadrature, context, [CombinedTerms.Of([.. context.Terms])]);
        (_residuals, _propagated, _work) = (context.NewVectors(count), context.NewVectors(count), new double[context.Dimension]);
        _ones = [.. Enumerable.Repeat(1.0, count)];
        Filters =
        [
            .. _ones.Select(_ =>
                _cheap.Where(term => method.Filtered && !term.IsExplicit).Select(term => term.CreateLinearizedSolver()).ToArray()
            ),
        ];
        (_isPlain, _refusesDivergence) = (!method.Filtered, method is { Filtered: false, Corrections: null });

        // A stand-in differs from its term however short the step, so the predictor then has no order at all.
        PredictorOrder = _cheap.SequenceEqual(context.Terms) ? _propagator.Order : 0;
        Sweeps = method.Corrections ?? Math.Max(method.Quadrature.Order - PredictorOrder, 1);
        Order = Sweeps == 0 ? Math.Max(PredictorOrder, 1) : (int)Math.Min((long)PredictorOrder + Sweeps, method.Quadrature.Order);
    }

    public override int Order { get; }

    public int PredictorOrder { get; }

    /// <summary>The most sweeps in a step.</summary>
    public int Sweeps { get; }

    public Collocation Nodes { get; }

    /// <summary>For each node, a solver for each filtered term, so that each keeps its own factorisation.</summary>
    public ILinearizedSolver[][] Filters { get; }

    /// <summary>
    /// The sum of the residuals from the last <see cref="TryMeasure"/>: what the whole step misses its quadrature by.
    /// </summary>
    public ReadOnlySpan<double> Defect => _work;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (TryFixedSweeps(t, h, y))
        {
            Nodes.Values[^1].CopyTo(next);
            return true;
        }

        // Whatever broke in the end, growing sweeps are the cause.
        if (_hasDiverged)
            _context.Run.Failure = new Failure(FailureKind.SweepsDiverged, Term: -1, t);
        return false;
    }

    public bool TryPredict(double t, double h, ReadOnlySpan<double> y)
    {
        Nodes.TryBegin(t, h, y);
        for (int i = 0; i < _propagated.Length; i++)
        {
            if (!TryPropagate(i))
                return false;
            _propagated[i].CopyTo(Nodes.Values[i], 0);
        }

        return true;
    }

    /// <summary>Finds the residuals of the present values, filtered if the method is, and the norm of their sum.</summary>
    public bool TryMeasure(out double defect)
    {
        defect = double.NaN;
        if (!Nodes.TryEvaluateAll())
            return false;
        for (int i = 0; i < _residuals.Length; i++)
        {
            _context.Vectors.Subtract(Nodes.Before(i), Nodes.Values[i], _residuals[i]);
            Nodes.AddSlopes(_residuals[i], Nodes.Step, Nodes.Rule.NodeToNode[i], _residuals[i]);
            foreach (ILinearizedSolver filter in Filters[i])
            {
                if (!filter.TryLinearize(Nodes.TimeOf(i), Nodes.Values[i]) || !filter.TrySolve(StepTo(i), _residuals[i], _work))
                    return false;
                _work.CopyTo(_residuals[i], 0);
            }
        }

        _context.Vectors.AddStages(0, Nodes.Start, 1, _ones, _residuals, _work);
        defect = _context.Tolerances.Norm(_work, Nodes.Start, Nodes.Values[^1]);
        return true;
    }

    /// <summary>Corrects by the last residuals. The old propagations are kept, and the first never changes.</summary>
    public bool TrySweep()
    {
        _context.Vectors.AddScaled(Nodes.Values[0], 1, _residuals[0], Nodes.Values[0]);
        for (int i = 1; i < _residuals.Length; i++)
        {
            _propagated[i].CopyTo(_work, 0);
            if (!TryPropagate(i))
                return false;
            _context.Vectors.Combine(1, _propagated[i], -1, _work, 1, _residuals[i], 1, Nodes.Values[i], Nodes.Values[i]);
        }

        return true;
    }

    public double StepTo(int node) => Nodes.Rule.Gap(node) * Nodes.Step;

    public override void Reset()
    {
        _hasDiverged = false;
        foreach (Term term in _cheap)
            term.Reset();
    }

    private bool TryFixedSweeps(double t, double h, ReadOnlySpan<double> y)
    {
        if (!TryPredict(t, h, y))
            return false;
        double first = 0;
        for (int k = 0; k < Sweeps; k++)
        {
            if (!TryMeasure(out double defect))
                return false;
            if (k == 0)
                first = defect;
            else
                _hasDiverged = _isPlain && defect > Math.Max(first, 1);
            if ((_hasDiverged && _refusesDivergence) || !TrySweep())
                return false;
        }

        return _context.Tolerances.Reductions.AllFinite(Nodes.Values[^1]);
    }

    private bool TryPropagate(int node)
    {
        _context.Run.Work++;
        _propagator.Reset();
        return _propagator.TryStep(
            node == 0 ? Nodes.Time : Nodes.TimeOf(node - 1),
            StepTo(node),
            Nodes.Before(node),
            _propagated[node]
        );
    }
}
