using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Strang splitting, of order 2: half steps through the terms as listed, a whole step of the last, and half steps back.
/// </summary>
/// <remarks>
/// A stiff term belongs first, so that each step ends with it. The order falls to 1 while the step is longer than that
/// term's fastest time scale; the error control allows for this.
/// </remarks>
public sealed record Strang : IMethod
{
    /// <inheritdoc cref="Lie.StiffTerm"/>
    public int? StiffTerm { get; init; }

    /// <summary>By default <see cref="SplittingErrorEstimate.StepDoubling"/>.</summary>
    public SplittingErrorEstimate ErrorEstimate { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var plain = new SplittingStepper(
            context.Placing(StiffTerm, first: true),
            nameof(Strang),
            order: 2,
            (1, Tables.Strang(context.Terms.Count, 1))
        );
        return QuadratureEstimator.IfChosen(ErrorEstimate, this, plain, context);
    }
}
