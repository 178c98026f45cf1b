using Splitting.Methods;
using Splitting.Operators;
using Splitting.Persistence;
using Splitting.SubSolvers;

namespace Splitting.Integration;

/// <summary>A method as one term's flow. Flows jump about in time, so the stepper starts each with no history.</summary>
internal sealed class NestedMethod : IFlowSolver
{
    private readonly Term[] _parts;
    private readonly SourcedTerm _last;
    private readonly Stepper _stepper;
    private readonly AdaptiveFlow? _adaptive;
    private readonly double[] _next,
        _scratch;
    private readonly int _steps;

    public NestedMethod(IMethod method, Term term, int? steps)
    {
        _parts = term.CreateParts();
        _parts[^1] = _last = new SourcedTerm(_parts[^1]);
        var context = new StepperContext(term.Context.Run, term.Context.Tolerances, _parts) { IsAdaptive = steps is null };
        (_stepper, _steps) = (context.CreateStepper(method, nameof(method)), steps ?? 1);
        (_next, _scratch) = (new double[context.Dimension], new double[context.Dimension]);
        if (steps is null && !_stepper.IsExact)
            _adaptive = new AdaptiveFlow(term, new Scheme(term, DoubledStepper.Around(_stepper, context), context));
    }

    /// <summary>Null if the stepper has no error of its own.</summary>
    public int? Order => _stepper.IsExact ? null : _stepper.Order;

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        _stepper.Reset();
        _last.SetSource(source);
        if (_adaptive is not null)
            return _adaptive.TryAdvance(t, h, y, source);
        if (!_stepper.TrySteps(t, h / _steps, _steps, y, _next, _scratch))
            return false;
        _next.CopyTo(y);
        return true;
    }

    public void Reset()
    {
        _adaptive?.Reset();
        foreach (Term part in _parts)
            part.Reset();
    }

    private sealed class Scheme(Term term, EstimatingStepper stepper, StepperContext context) : EmbeddedScheme(term)
    {
        private readonly FastScaleAudit? _audit = stepper.NeedsAudit ? new(stepper, context) : null;
        private readonly double[] _history = new double[stepper.History.Length];

        public override int ErrorOrder => stepper.ErrorOrder;

        public override void Prepare(in FlowPoint point) => stepper.History.CopyTo(_history);

        public override double Attempt(in FlowPoint point, double h, Span<double> next)
        {
            _history.CopyTo(stepper.History);
            if (!stepper.TryStep(point.Time, h, point.Y, next))
                return double.NaN;
            double error = stepper.ErrorNorm(point.Y, next);
            bool lands = Math.Abs(h) == point.FlowLength - point.Elapsed;
            return error <= 1 && _audit?.Check(point.Time + h, h, next, lands) is not null ? double.MaxValue : error;
        }

        public override double Adjust(double factor, bool accepted) => stepper.Adjust(factor, accepted);

        public override void Reset() => _audit?.Reset();

        public override void Persist(Archive archive) => _audit?.Persist(archive);
    }
}
