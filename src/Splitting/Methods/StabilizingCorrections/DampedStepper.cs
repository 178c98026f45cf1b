namespace Splitting.Methods;

/// <summary>Replaces a scheme's first step by two damping half steps.</summary>
internal sealed class DampedStepper(Stepper inner, CorrectionSweep sweep, DampingStart damping, bool repeats) : Stepper
{
    private readonly Stepper _damper = damping == DampingStart.Douglas ? Douglas.Plain(sweep, theta: 1) : new SplitEuler(sweep);
    private readonly double[] _half = new double[sweep.Context.Dimension];

    // A flag that is 1 once the damping is done, and then the scheme's own history.
    private readonly double[] _history = new double[1 + inner.History.Length];

    public override int Order => inner.Order;

    public override Span<double> History => _history;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (_history[0] == 0)
        {
            _history[0] = 1;
            return _damper.TrySteps(t, h / 2, count: 2, y, next, _half);
        }

        _history.AsSpan(1).CopyTo(inner.History);
        bool stepped = inner.TryStep(t, h, y, next);
        inner.History.CopyTo(_history.AsSpan(1));
        return stepped;
    }

    internal override void PassBreakpoint() => History[(repeats ? 0 : 1)..].Clear();

    internal override void PassJump() => History[1..].Clear();

    private sealed class SplitEuler(CorrectionSweep sweep) : Stepper
    {
        public override int Order => 1;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            y.CopyTo(next);
            if (sweep.Explicit is not null)
            {
                sweep.Explicit.Evaluate(t, y, sweep.Scratch);
                sweep.Vectors.AddScaled(y, h, sweep.Scratch, next);
            }

            foreach (Term term in sweep.Stiff)
            {
                next.CopyTo(sweep.Scratch);
                if (!term.TrySolve(t + h, h, sweep.Scratch, next))
                    return false;
            }

            return true;
        }
    }
}
