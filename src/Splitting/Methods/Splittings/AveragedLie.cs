using Splitting.Methods;

namespace Splitting;

/// <summary>The symmetric averaged splitting, of order 2: the mean of a Lie step and of one with the terms reversed.</summary>
/// <remarks>
/// No place suits a stiff term, since one of the two steps does not end with it. Its fast components are then wrong by O(h).
/// </remarks>
public sealed record AveragedLie : IMethod
{
    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        IEnumerable<(int, double)> forward = Tables.Lie(context.Terms.Count, 1);
        return new SplittingStepper(context, nameof(AveragedLie), order: 2, (0.5, forward), (0.5, forward.Reverse()));
    }
}
