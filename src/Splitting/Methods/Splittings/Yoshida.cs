using Splitting.Methods;

namespace Splitting;

/// <summary>Yoshida's splitting of order 4 (1990): three Strang steps, of which the middle one runs backward.</summary>
/// <remarks>
/// It is for waves and Hamiltonian systems. No place suits a stiff, damping term, which explodes in the backward step, and
/// diffusion is refused. Only the first term's clock stays inside the step, so the others are evaluated at its time.
/// </remarks>
public sealed record Yoshida : IMethod
{
    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        double outer = 1 / (2 - Math.Cbrt(2));
        double[] steps = [outer, 1 - 2 * outer, outer];
        return new SplittingStepper(
            context,
            nameof(Yoshida),
            order: 4,
            (1, steps.SelectMany(step => Tables.Strang(context.Terms.Count, step)))
        );
    }
}
