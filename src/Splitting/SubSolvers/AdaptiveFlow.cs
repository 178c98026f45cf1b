using Splitting.Persistence;

namespace Splitting.SubSolvers;

/// <summary>The step-size loop that every general sub-solver shares.</summary>
internal sealed class AdaptiveFlow : IFlowSolver, IRemembering
{
    /// <summary>The most steps in one flow. The driver then retries with a shorter one.</summary>
    public const int StepLimit = 500_000;

    /// <summary>The most rejections in a row, each of which may shorten the step tenfold.</summary>
    public const int RejectionLimit = 30;

    public const double Safety = 0.9,
        MostGrowth = 6,
        MostShrinkage = 0.1;

    /// <summary>The error that stands for a step to a negative value, which about halves it.</summary>
    public const double NegativeError = 16;

    /// <summary>A step is stretched by up to this factor to avoid a sliver at the end.</summary>
    public const double Stretch = 1.05;

    private readonly Term _term;
    private readonly EmbeddedScheme _scheme;
    private readonly SolverContext _context;
    private readonly double[] _slope,
        _next;

    public AdaptiveFlow(Term term, EmbeddedScheme scheme)
    {
        (_term, _scheme, _context) = (term, scheme, term.Context);
        (_slope, _next) = (new double[_context.Dimension], new double[_context.Dimension]);
        _context.Run.Memory?.Add("flow", this);
    }

    /// <summary>The size of the next step, or 0 if there has been none.</summary>
    public double StepHint { get; set; }

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        // Time runs from 0 here, so that a short transient is resolved even where t is large.
        double length = Math.Abs(h),
            sign = Math.Sign(h),
            elapsed = 0,
            size = StepHint;
        StepHint = 0;
        bool hasSlope = false;
        for (int steps = 0; steps < StepLimit; steps++)
        {
            var point = new FlowPoint(_term, t + sign * elapsed, y, _slope, source, length, elapsed);
            if (!hasSlope)
                point.Evaluate(point.Time, y, _slope);
            if (!_context.CheckFinite(point.Time, _slope))
                return false;
            if (size == 0)
                size = FirstStep(y, length);
            if (!TryStep(point, sign, ref size, out double taken))
                return false;

            ReadOnlySpan<double> endSlope = _scheme.Accept(sign * taken);
            hasSlope = !endSlope.IsEmpty;
            endSlope.CopyTo(_slope);
            _next.CopyTo(y);
            _context.Counters.SubSteps++;
            if (taken == length - elapsed)
            {
                StepHint = size;
                return true;
            }

            elapsed += taken;
        }

        return _context.Fail(FailureKind.TooManySteps, t + sign * elapsed);
    }

    public void Reset()
    {
        StepHint = 0;
        _scheme.Reset();
    }

    public void Persist(Archive archive)
    {
        StepHint = archive.Value(StepHint);
        _scheme.Persist(archive);
    }

    private bool TryStep(in FlowPoint point, double sign, ref double size, out double taken)
    {
        _scheme.Prepare(point);
        double elapsed = point.Elapsed,
            remaining = point.FlowLength - elapsed;
        for (int rejections = 0; ; rejections++)
        {
            _context.Run.Poll();
            _context.Run.Work++;
            size = Math.Min(size, _scheme.LongestStep / Stretch);

            // The step is the difference of two times, so that rounding cannot make the clock drift from the state.
            taken = Stretch * size >= remaining ? remaining : elapsed + Math.Min(size, remaining / 2) - elapsed;
            _context.Run.Failure = default;
            double error = _scheme.Attempt(point, sign * taken, _next);
            if (
                error <= 1
                && point.Source.IsEmpty
                && sign > 0
                && Tolerances.FirstBelow(_context.Tolerances.Floors, point.Y, _next) is var negative
                && _context.Tolerances.Floors.Length > 0
                && _context.Any(negative >= 0)
            )
            {
                _context.Fail(FailureKind.Negative, point.Time, negative);
                error = NegativeError;
            }

            double factor = Safety * Math.Pow(error, -1.0 / _scheme.ErrorOrder);
            if (error <= 1)
            {
                // A step that was cut short to land says little against the longer one that was planned.
                double most = rejections > 0 ? taken : Math.Max(MostGrowth * taken, size);
                size = taken * _scheme.Adjust(Math.Min(factor, most / taken), accepted: true);
                return taken == remaining
                    || size > 4 * TimeWindow.Ulp(elapsed)
                    || _context.Fail(FailureKind.StepTooSmall, point.Time);
            }

            _context.Counters.RejectedSubSteps++;
            size = taken * _scheme.Adjust(factor > MostShrinkage ? factor : MostShrinkage, accepted: false);
            if (rejections < RejectionLimit && size > 4 * TimeWindow.Ulp(elapsed))
                continue;
            if (_context.Run.Failure.Kind != FailureKind.Unknown)
                return false;
            return double.IsNaN(error)
                ? _context.Fail(FailureKind.NotFinite, point.Time, Errors.FirstNotFinite(_next))
                : _context.Fail(FailureKind.StepTooSmall, point.Time);
        }
    }

    // A slope that is small now says nothing about later, so the first step is never a large part of the interval.
    private double FirstStep(ReadOnlySpan<double> y, double length)
    {
        double state = Math.Max(_context.Tolerances.Norm(y, y, y), 100),
            slope = _context.Tolerances.Norm(_slope, y, y);
        return Math.Max(0.01 * Math.Min(state / slope, length), 1e-30 * length);
    }
}
