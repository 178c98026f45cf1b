using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Persistence;

namespace Splitting.Methods;

/// <summary>
/// Predicts with the polynomial P through the last states, and solves <c>P′ + x/γ = F(t + h, P + x)</c> for the correction x. The
/// error estimate is that of DASSL (Brenan, Campbell and Petzold, 1989).
/// </summary>
internal sealed class BdfStepper(StepperContext context, int maxOrder) : EstimatingStepper, IInterpolatingStepper, IRemembering
{
    // The error to aim at. A rejection wastes a step and unsettles the next few.
    private const double Aim = 0.3;
    private const int LongestWait = 24;

    private readonly Increments _past = new(context, Math.Max(maxOrder, 2));
    private readonly BdfCorrector _corrector = new(context);
    private readonly AlignedArray _c = new(context.Dimension);

    // The estimates for one order less, for the order of the last attempt, and for one more; NaN where they were not made.
    private (double Lower, double Same, double Higher) _errors;
    private double _end;
    private int _order = 1;
    private int _lastOrder;
    private int _rejections;
    private int _steady;

    // Steps until the other orders are next looked at, and the wait after that. Each look is a pass over the history.
    private int _wait;
    private int _patience;

    public override int Order => _order;

    public override int ErrorOrder => _order + 1;

    public override bool NeedsAudit => false;

    public override Span<double> History => _past.Ledger;

    internal override bool ResultIsFinite => true;

    [MethodImpl(Jit.Hot)]
    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        _errors = (double.NaN, double.NaN, double.NaN);
        bool starts = _past.Count == 0;
        if (starts && !TryStart(t, h, y))
            return false;

        // Any γ gives the order. Where factors are kept, that of equal steps lets them stand while the step does.
        int q = _lastOrder = _order;
        (double exact, double constant) = (_past.Harmonic(h, q).Sum, _past.Harmonic(h, q + 1).Last);
        double alpha = _corrector.KeepsFactors ? EqualStepSum(q) : exact;
        constant = Math.Max(constant, Math.Abs(constant + exact - alpha));
        _past.Predict(q, h, y, -h / alpha, next, _c);
        if (!_corrector.TryCorrect(t + h, h / alpha, y, _c, next, _past.Spare, hopeless: 3 / constant, out double size))
            return false;

        _errors.Same = constant * size;
        if (q > 1 && (_wait <= 0 || _errors.Same > 1))
            _errors.Lower = Estimate(q - 1, h, y, next);
        if (q < maxOrder && q < _past.Count && _wait <= 0 && _errors.Same <= 1)
            _errors.Higher = Estimate(q + 1, h, y, next);
        if (starts && _errors.Same <= 1 && !TryCheckStart(t, h, y))
            return false;
        if (starts)
            _past.Forget();
        _past.Add(h);
        _end = t + h;
        return true;
    }

    public override double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next) => _errors.Same;

    [MethodImpl(Jit.Hot)]
    public override double Adjust(double factor, bool accepted)
    {
        int q = _order;
        double same = Factor(_errors.Same, q);
        (double lower, double higher) = (Factor(_errors.Lower, q - 1), Factor(1.5 * _errors.Higher, q + 1));
        (_order, double best) =
            lower > same && !(higher > lower) ? (q - 1, lower)
            : higher > same ? (q + 1, higher)
            : (q, same);
        if (_order != q || !accepted)
            _wait = _patience = _order;
        else if (_wait-- <= 0)
            _wait = _patience = q < maxOrder ? q : Math.Min(2 * _patience + 1, LongestWait);
        return accepted ? AfterAccepting(best) : AfterRejecting(best);
    }

    public int Degree => _lastOrder;

    public void Interpolate(double t, Span<double> y) => _past.AddChange(_lastOrder, t - _end, y, 1, y);

    public override void Reset()
    {
        base.Reset();
        _corrector.Reset();
        (_order, _rejections, _steady, _wait, _patience) = (1, 0, 0, 0, 0);
    }

    public void Persist(Archive archive)
    {
        (_order, _rejections, _steady) = (archive.Value(_order, 1, maxOrder), archive.Count(_rejections), archive.Value(_steady));
        (_wait, _patience) = (archive.Value(_wait), archive.Value(_patience));
        _past.Persist(archive);
        _corrector.Persist(archive);
    }

    private static double EqualStepSum(int order) => order == 0 ? 0 : 1.0 / order + EqualStepSum(order - 1);

    private static double Factor(double error, int order) =>
        double.IsNaN(error) ? error : Math.Pow(Aim / error, 1.0 / (order + 1));

    // The higher formulas are stable only while the steps change slowly.
    private double AfterAccepting(double factor)
    {
        double most =
            _rejections > 0 ? 1
            : _order == 1 ? 10
            : _order == 2 ? 2
            : 1.5;
        (_rejections, _steady) = (0, _steady + 1);
        if (!_corrector.KeepsFactors)
            return Math.Min(factor > 1 && _order > 2 ? Math.Sqrt(factor) : factor, most);
        if (factor > 0.9 && (factor < 1.2 || _steady < _order))
            return 1;
        _steady = 0;
        return Math.Min(factor, most);
    }

    private double AfterRejecting(double factor)
    {
        // The history is evidently of no use, as after a jump in F.
        if (++_rejections >= 3)
        {
            (_order, _wait) = (1, 0);
            _past.Forget();
        }

        _steady = 0;
        return double.IsNaN(factor) ? 0.25 : Math.Clamp(factor, 0.1, _rejections == 1 ? 0.9 : 0.4);
    }

    // The slope stands in for a step before the first.
    private bool TryStart(double t, double h, ReadOnlySpan<double> y)
    {
        _order = 1;
        Span<double> change = _past.Spare;
        context.Terms[0].Evaluate(t, y, change);
        context.Vectors.Scale(h, change, change);
        _past.Add(h);
        return context.Terms[0].Context.CheckFinite(t, change);
    }

    // A first step's estimate vanishes if F happens to be the same at both ends, so a shorter step must lie on the same line.
    private bool TryCheckStart(double t, double h, ReadOnlySpan<double> y)
    {
        const double Share = 0.382;
        context.Vectors.AddScaled(y, Share, _past.Spare, _past.Change(0));
        context.Vectors.Scale(-Share, _past.Spare, _c);
        bool solved = _corrector.TryCorrect(
            t + Share * h,
            Share * h,
            y,
            _c,
            _past.Change(0),
            _past.Change(1),
            hopeless: 3,
            out double size
        );
        _errors.Same = solved ? Math.Max(_errors.Same, size) : double.NaN;
        return solved;
    }

    private double Estimate(int order, double h, ReadOnlySpan<double> y, ReadOnlySpan<double> next)
    {
        _past.AddChange(order, h, _past.Spare, -1, _c);
        return _past.Harmonic(h, order + 1).Last * context.Tolerances.Norm(_c, y, next);
    }
}
