using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Local Richardson extrapolation: each step is <c>fine + (fine − coarse)/(2ᵖ − 1)</c>, from one step and two half steps of
/// a method of order p. That gains one order, or two for a symmetric splitting such as <see cref="Strang"/>.
/// </summary>
/// <remarks>
/// An adaptive run takes those three steps anyway, so there it costs nothing. A stiff term belongs where the inner method
/// wants it. The result may be slightly negative where the solution is near zero. A method that does not damp stiff modes,
/// such as <see cref="Douglas"/> at θ = ½, becomes unstable for them, which only adaptive steps keep in check.
/// </remarks>
/// <param name="Inner">The method to extrapolate. What it carries between steps goes on from the half steps.</param>
public sealed record Richardson(IMethod Inner) : IMethod
{
    /// <summary>
    /// The p to assume, by default the inner method's order. Use 1 for Strang when a stiff term has lowered its order.
    /// </summary>
    public int? InnerOrder { get; init; }

    /// <summary>
    /// Global extrapolation, from the states of two whole runs with fixed steps, the fine one with twice as many.
    /// </summary>
    public static double[] Extrapolate(ReadOnlySpan<double> coarse, ReadOnlySpan<double> fine, int order)
    {
        Errors.RequireLength(fine.Length, coarse.Length, nameof(fine));
        Errors.RequireAtLeast(order, 1, nameof(order));
        var result = new double[fine.Length];
        for (int i = 0; i < result.Length; i++)
            result[i] = fine[i] + (fine[i] - coarse[i]) * ExtrapolatedStepper.Weight(order);
        return result;
    }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(Inner);
        if (InnerOrder < 1)
            throw Errors.OutOfRange("method", $"InnerOrder is {InnerOrder}; give 1 or more.");
        Stepper inner = context.WithFixedSteps().CreateStepper(Inner, nameof(Inner));
        return inner.IsExact ? inner : new ExtrapolatedStepper(inner, context, InnerOrder ?? inner.Order);
    }
}
