using Splitting.Methods;

namespace Splitting;

/// <summary>Lie splitting, of order 1: each term in turn over the whole step, in the order listed.</summary>
/// <remarks>List a stiff term last, so that each step ends with its fast components at rest.</remarks>
public sealed record Lie : IMethod
{
    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        return new SplittingStepper(context, order: 1, [.. context.Terms.Select(term => new SubStep(term, From: 0, Length: 1))]);
    }
}
