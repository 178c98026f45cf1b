using Splitting.Kernels;

namespace Splitting.Methods;

/// <summary>
/// Goes on from the extrapolation of the whole step and the half steps, as if the stepper had the assumed order.
/// </summary>
internal sealed class ExtrapolatedStepper(Stepper inner, StepperContext context, int assumedOrder)
    : DoubledStepper(inner, context)
{
    private readonly Vectors _vectors = context.Vectors;

    public override int Order { get; } =
        inner.Order
        + (
            assumedOrder != inner.Order ? 0
            : inner.IsSymmetric ? 2
            : 1
        );

    public static double Weight(int order) => 1 / (Math.Pow(2, order) - 1);

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        if (!base.TryStep(t, h, y, next))
            return false;
        _vectors.AddScaled(next, Weight(assumedOrder), Difference, next);
        return true;
    }
}
