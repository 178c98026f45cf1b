namespace Splitting.Methods;

/// <summary>A step of spectral deferred correction: start, sweep, end.</summary>
internal sealed class SdcStepper : Stepper
{
    private readonly StepperContext _context;
    private readonly Starter _starter;
    private readonly int? _corrections;
    private readonly SdcEnd _end;
    private readonly double[] _lastEnd;

    public SdcStepper(SpectralDeferredCorrection method, StepperContext context)
    {
        Quadrature rule = method.Quadrature;
        (_context, _corrections, _lastEnd) = (context, method.Corrections, new double[context.Dimension]);
        _end =
            method.End == SdcEnd.Quadrature ? SdcEnd.Quadrature
            : rule.HasEnd ? SdcEnd.LastNode
            : method.End == SdcEnd.Automatic ? SdcEnd.Quadrature
            : SdcEnd.Extrapolation;
        Split = new ImexSplit(context, method);
        Nodes = new Collocation(rule, context, Split.Groups);
        _starter = method.Starter.Create(new StarterSetup(method, context, Nodes, Split));
        Sweeper =
            method.Sweep == SdcSweep.NeighboringProblem
                ? new NeighborSweeper(context, Nodes, Split)
                : new MatrixSweeper(method, context, Nodes, Split);
        if (method.GmresDepth > 0)
            Sweeper = new AcceleratedSweeper(Sweeper, method.GmresDepth, context, Nodes);
        LastDiagonal = SweepMatrices.Implicit(rule, method.Sweep)[^1][rule.Count - 1, rule.Count - 1];

        // An adaptive run can shorten a step that converges slowly. A fixed one can only persist.
        MostSweeps = context.IsAdaptive ? 3 * rule.Count + 8 : 400;
        long swept = (long)_starter.Order + (_corrections ?? rule.Order) + (_end == SdcEnd.Quadrature ? 1 : 0);
        Order = (int)Math.Min(swept, _end == SdcEnd.Extrapolation && rule.HasStart ? rule.Count - 1 : rule.Order);
    }

    public override int Order { get; }

    public override Span<double> History => _starter.History;

    public Collocation Nodes { get; }

    public ImexSplit Split { get; }

    public ISweeper Sweeper { get; }

    /// <summary>The γ/h that the last node's solvers have factored.</summary>
    public double LastDiagonal { get; }

    public int MostSweeps { get; }

    /// <summary>The sweeps that the last step needed to converge.</summary>
    public int Sweeps { get; private set; }

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (!Nodes.TryBegin(t, h, y))
            return false;
        if (!TryFillNodes(next) && !(_starter.TryFallBack() && TryFillNodes(next)))
            return false;
        _starter.Remember();
        End(next);
        return true;
    }

    public override void Reset()
    {
        _starter.Reset();
        Split.Reset();
    }

    private bool TryFillNodes(Span<double> scratch)
    {
        _context.Run.Failure = default;
        if (!_starter.TryStart())
            return false;
        if (_corrections is not { } corrections)
            return TryConverge(scratch);
        for (int number = 0; number < corrections + _starter.Shortfall; number++)
        {
            if (double.IsNaN(Sweep(number)))
                return false;
        }

        return true;
    }

    // The test is on the move, not on the residual, which overstates the error of stiff components and has a rounding floor.
    private bool TryConverge(Span<double> scratch)
    {
        double previous = 0,
            least = double.PositiveInfinity,
            negligible = Math.Max(0.01, 2e-15 / _context.InnerTolerances.LeastRelative);
        if (_end != SdcEnd.LastNode)
            End(_lastEnd);
        for (Sweeps = 1; Sweeps <= MostSweeps; Sweeps++)
        {
            double moved = Sweep(Sweeps - 1);
            if (double.IsNaN(moved))
                return false;
            if (_end != SdcEnd.LastNode)
                moved = Math.Max(moved, MoveOfEnd(scratch));
            double rate = Sweeps == 1 ? 0.9 : Math.Max(moved / previous, 0.5);
            if (moved <= negligible || (rate < 1 && moved * rate / (1 - rate) <= 1))
                return true;
            if (Sweeps > Nodes.Rule.Count && moved > 1000 * least)
                break;
            (previous, least) = (moved, Math.Min(least, moved));
        }

        _context.Run.Failure = new Failure(FailureKind.SweepsDiverged, Term: -1, Nodes.Time);
        return false;
    }

    private double Sweep(int number)
    {
        _context.Run.Poll();
        _context.Run.Work++;
        return Sweeper.Sweep(number);
    }

    private double MoveOfEnd(Span<double> end)
    {
        End(end);
        _context.Vectors.Subtract(end, _lastEnd, _lastEnd);
        double moved = _context.InnerTolerances.Norm(_lastEnd, Nodes.Start, end);
        end.CopyTo(_lastEnd);
        return moved;
    }

    private void End(Span<double> next)
    {
        if (_end == SdcEnd.LastNode)
            Nodes.Values[^1].CopyTo(next);
        else if (_end == SdcEnd.Quadrature)
            Nodes.AddSlopes(Nodes.Start, Nodes.Step, Nodes.Rule.Weights, next);
        else
            Nodes.Extend(Nodes.Knots, 1, next);
    }
}
