using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Linearised Douglas with θ = 1, taken in 1, 2, …, k sub-steps and extrapolated to order k. Each sub-step needs one right-hand
/// side and one linear solve for each stiff term, and nothing is iterated, so it keeps long steps when several terms are stiff.
/// </summary>
/// <remarks>
/// Terms marked <see cref="SplitOperator.AsExplicit"/> are not solved for. The others are solved in the order listed.
/// </remarks>
public sealed record ExtrapolatedDouglas : IMethod
{
    /// <summary>
    /// The order k, from 2 to 16; each column multiplies rounding about threefold. Null, the default, lets an adaptive run
    /// choose it for each step, up to 10, and is 4 with fixed steps. From 6 on, long fixed steps are unstable if two terms are
    /// stiff.
    /// </summary>
    public int? Columns { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (Columns is < 2 or > 16)
            throw Errors.OutOfRange("method", $"Columns is {Columns}; give a value from 2 to 16, or null.");

        // The rounding that the columns magnify must stay below the tolerance.
        int affordable = (int)Math.Clamp(2 + Math.Log(context.Tolerances.LeastRelative / 1e-15, 3.4), 4, 10);
        return Columns is null && context.IsAdaptive
            ? context.Remembered(new ExtrapolationStepper(new CorrectionSweep(context), least: 2, most: affordable))
            : new ExtrapolationStepper(new CorrectionSweep(context), Columns ?? 4, Columns ?? 4);
    }
}
