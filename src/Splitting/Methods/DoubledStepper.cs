namespace Splitting.Methods;

/// <summary>Gives any stepper an error estimate: it takes two half steps, and compares them with one whole step.</summary>
/// <remarks>
/// The textbook estimate divides the difference by <c>2ᵖ − 1</c>. That is left out, because a splitting loses order on
/// stiff terms, and the whole difference is then the error of the half steps.
/// </remarks>
internal class DoubledStepper(Stepper inner, StepperContext context) : EstimatingStepper
{
    private readonly double[] _difference = new double[context.Dimension],
        _scratch = new double[context.Dimension];
    private readonly double[] _history = new double[inner.History.Length];

    public override int Order => inner.Order;

    public override int ErrorOrder => inner.Order + 1;

    public override bool NeedsAudit => context.Terms.Count > 1;

    public override Span<double> History => inner.History;

    /// <summary>The half steps less the whole step.</summary>
    protected ReadOnlySpan<double> Difference => _difference;

    /// <summary>The stepper itself if it has an estimate of its own.</summary>
    public static EstimatingStepper Around(Stepper stepper, StepperContext context) =>
        stepper as EstimatingStepper ?? new DoubledStepper(stepper, context);

    public override double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next) =>
        context.Tolerances.Norm(_difference, y, next);

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        inner.History.CopyTo(_history);
        if (!inner.TryStep(t, h, y, _difference))
            return false;
        _history.CopyTo(inner.History);
        if (!inner.TrySteps(t, h / 2, count: 2, y, next, _scratch))
            return false;
        context.Vectors.Subtract(next, _difference, _difference);
        return true;
    }

    public override void Reset() => inner.Reset();

    internal override void PassBreakpoint() => inner.PassBreakpoint();

    internal override void PassJump() => inner.PassJump();
}
