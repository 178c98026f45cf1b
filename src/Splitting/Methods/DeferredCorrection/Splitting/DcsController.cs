using Splitting.Persistence;

namespace Splitting.Methods;

/// <summary>An adaptive DC–S step: it stops sweeping once the tolerance is met, and gives up once it will not be.</summary>
internal sealed class DcsController(DeferredCorrectionSplitting method, DcsStepper stepper, StepperContext context)
    : EstimatingStepper,
        IInterpolatingStepper,
        IRemembering
{
    private const double Safety = 0.9,
        MostGrowth = 2,
        MostShrinkage = 0.2;
    private const int StepsWithoutGrowth = 5;

    private readonly double[] _predicted = new double[context.Dimension],
        _point = new double[context.Dimension];
    private readonly double[] _defect = new double[context.Dimension],
        _work = new double[context.Dimension];
    private readonly double _allowance = stepper.Nodes.DefectAllowance;
    private DcsEstimate _estimate;

    // The sweeps' error now and as forecast for the last sweep, and the Radau formula's own.
    private double _error,
        _forecast,
        _radauError;

    // What all the sweeps left of the predictor's error in the last accepted step, and that step's size.
    private (double Left, double Step) _last;
    private int _sinceRejection = StepsWithoutGrowth;

    public override int Order => stepper.Order;

    public override int ErrorOrder => Order + 1;

    public override bool NeedsAudit => false;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (!stepper.TryPredict(t, h, y) || !stepper.TryMeasure(out double defect))
            return false;
        double[] end = stepper.Nodes.Values[^1];
        end.CopyTo(_predicted, 0);
        (_estimate, _error, _radauError) = (DcsEstimate.Start(defect), defect, 0);

        // The last step tells what sweeps will do for this predictor. After a rejection it has been proved out of date.
        _forecast =
            stepper.Sweeps == 0 ? defect
            : _sinceRejection > 0 && _last.Step != 0
                ? defect * Math.Min(_last.Left * Math.Pow(Math.Abs(h / _last.Step), stepper.Sweeps), 1)
            : 0;
        while (
            _estimate.Sweep < stepper.Sweeps
            && _forecast <= 1
            && (_estimate.Sweep == 0 || _error > 1 || method.Corrections is not null)
        )
        {
            if (!stepper.TrySweep() || !stepper.TryMeasure(out defect))
                return false;
            context.Vectors.Subtract(end, _predicted, _work);
            _estimate = _estimate.After(defect, context.Tolerances.Norm(_work, y, end));

            // Defects at the level of the sub-solvers' noise need not fall, and do no harm.
            _error = Math.Min(_estimate.Error, 30 * Math.Max(_estimate.Defect, _estimate.Moved));
            _forecast = _error * Math.Pow(Math.Min(_estimate.Gain, 1), stepper.Sweeps - _estimate.Sweep);
        }

        end.CopyTo(next);
        return _error > 1 || TryEstimateRadauError(y, next);
    }

    public override double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next) =>
        Math.Max(_error > 1 ? _forecast : _error, _radauError);

    public override double Adjust(double factor, bool accepted)
    {
        bool holds = _sinceRejection < StepsWithoutGrowth;
        _sinceRejection = accepted ? Math.Min(_sinceRejection + 1, StepsWithoutGrowth) : 0;
        if (!accepted && !(ErrorNorm([], []) > 1))
            return factor;
        if (accepted)
            _last = (_estimate.FirstDefect > 0 ? _forecast / _estimate.FirstDefect : 0, stepper.Nodes.Step);

        double most = Safety * Math.Pow(_forecast, -1.0 / ErrorOrder),
            left = Math.Min(_estimate.Left, 1);
        double used =
            accepted && _estimate.Sweep > 0 && left < 1
                ? Safety * Math.Pow((1 - left) * _error + left, -1.0 / _estimate.Sweep)
                : most;
        double wanted = Math.Min(
            method.StepRule switch
            {
                DcsStepRule.SweepsUsed => used,
                DcsStepRule.Blend => (used + most) / 2,
                _ => most,
            },
            Safety * Math.Pow(_radauError, -1.0 / stepper.Nodes.DefectOrder)
        );

        // Sweeps stop converging at some step that no estimate foretells, so growth is slow unless the error is negligible.
        double limit =
            !accepted ? Safety
            : holds ? 1
            : ErrorNorm([], []) < 1e-4 ? Math.Max(factor, MostGrowth)
            : MostGrowth;
        return Math.Clamp(wanted, MostShrinkage, limit);
    }

    public int Degree => stepper.Nodes.Rule.Count;

    public void Interpolate(double t, Span<double> y) => stepper.Nodes.Interpolate(t, y);

    public override void Reset()
    {
        (_last, _sinceRejection) = (default, StepsWithoutGrowth);
        stepper.Reset();
    }

    public void Persist(Archive archive) =>
        (_last, _sinceRejection) = ((archive.Value(_last.Left), archive.Value(_last.Step)), archive.Count(_sinceRejection));

    // The sweeps' estimate is a distance to the Radau solution, and cannot see how far that is from the truth.
    private bool TryEstimateRadauError(ReadOnlySpan<double> y, ReadOnlySpan<double> next)
    {
        _radauError = 0;
        for (int probe = 0; probe < stepper.Nodes.ProbeCount; probe++)
        {
            if (!stepper.Nodes.TryDefect(probe, _point, _work, _defect, out _))
                return false;
            _radauError = Math.Max(_radauError, FilteredDefect(y, next) / _allowance);
        }

        return true;
    }

    private double FilteredDefect(ReadOnlySpan<double> y, ReadOnlySpan<double> next)
    {
        double error = context.Tolerances.Norm(_defect, y, next);
        foreach (ILinearizedSolver filter in stepper.Filters[^1])
        {
            if (error > 0.01 && filter.TrySolve(stepper.StepTo(stepper.Filters.Length - 1), _defect, _work))
                error = Math.Min(error, context.Tolerances.Norm(_work, y, next));
        }

        return error;
    }
}
