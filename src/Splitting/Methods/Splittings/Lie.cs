using Splitting.Methods;

namespace Splitting;

/// <summary>Lie splitting, of order 1: each term in turn over the whole step, in the order listed.</summary>
/// <remarks>A stiff term belongs last, so that each step ends with its fast components at rest.</remarks>
public sealed record Lie : IMethod
{
    /// <summary>The index of a term to move to where a stiff term belongs. By default the order is as listed.</summary>
    public int? StiffTerm { get; init; }

    /// <summary>By default <see cref="SplittingErrorEstimate.StepDoubling"/>.</summary>
    public SplittingErrorEstimate ErrorEstimate { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        var plain = new SplittingStepper(
            context.Placing(StiffTerm, first: false),
            nameof(Lie),
            order: 1,
            (1, Tables.Lie(context.Terms.Count, 1))
        );
        return QuadratureEstimator.IfChosen(ErrorEstimate, this, plain, context);
    }
}
