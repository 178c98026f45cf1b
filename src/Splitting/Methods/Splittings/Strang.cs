using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Strang splitting, of order 2: half steps through the terms as listed, a whole step of the last, and half steps back.
/// </summary>
/// <remarks>
/// List a stiff term first, so that each step ends with it. The order falls to 1 while the step is longer than that
/// term's fastest time scale; the error control allows for this.
/// </remarks>
public sealed record Strang : IMethod
{
    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        Term[] outer = [.. context.Terms.SkipLast(1)];
        return new SplittingStepper(context, order: 2,
        [
            .. outer.Select(term => new SubStep(term, From: 0, Length: 0.5)),
            new SubStep(context.Terms[^1], From: 0, Length: 1),
            .. Enumerable.Reverse(outer).Select(term => new SubStep(term, From: 0.5, Length: 0.5)),
        ]);
    }
}
