using Splitting.Methods;
using Splitting.Operators;

namespace Splitting;

/// <summary>
/// Backward differentiation formulas of orders 1 to 5, with the order and the step chosen as the run goes. It does not split: it
/// solves with the sum of all terms, explicit ones included, about once a step. Output times are interpolated.
/// </summary>
/// <remarks>
/// Orders 1 and 2 are L-stable. Orders 3, 4 and 5 are stable within 86°, 73° and 51° of the negative real axis. The run starts
/// again from order 1 at each breakpoint, and after each change of the state by a hook.
/// </remarks>
public sealed record Bdf : IMethod
{
    /// <summary>
    /// From 1 to 5. Null, the default, is 5 for adaptive steps. Fixed steps have exactly this order, and by default 2. Give 2 for
    /// stiff oscillations that should die out.
    /// </summary>
    public int? MaxOrder { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (MaxOrder is < 1 or > Increments.Most)
            throw Errors.OutOfRange("method", $"MaxOrder is {MaxOrder}; give a value from 1 to {Increments.Most}, or null.");
        StepperContext whole = context.With([CombinedTerms.Of([.. context.Terms])]);
        return context.IsAdaptive
            ? context.Remembered(new BdfStepper(whole, MaxOrder ?? Increments.Most))
            : new FixedBdfStepper(whole, MaxOrder ?? 2);
    }
}
