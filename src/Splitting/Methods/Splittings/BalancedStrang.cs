using Splitting.Methods;

namespace Splitting;

/// <summary>How <see cref="BalancedStrang"/> chooses the constants that it adds to the terms. They always sum to zero.</summary>
public enum Balancing
{
    /// <summary>
    /// Every term gets the mean of the rates that the terms had over the last step. The first step has no constants,
    /// which is safe from any start.
    /// </summary>
    Rebalanced,

    /// <summary>The same, but the first step is <see cref="Balanced"/>. It keeps a steady state from the start.</summary>
    RebalancedFromRates,

    /// <summary>
    /// Every term gets the mean of the rates at the start of the step. Fixed steps need a start with no fast transient.
    /// </summary>
    Balanced,

    /// <summary>The last term gets the others' rates at the start of the step, and they get none.</summary>
    OneSided,
}

/// <summary>
/// Strang splitting with constants moved between the terms so that none is far from balance (Speth, Green, MacNamara and
/// Strang, 2013). It has order 2, keeps it on most stiff problems, and has the true steady states.
/// </summary>
/// <remarks>
/// A stiff term belongs first; listed last, it makes <see cref="Balancing.Balanced"/> unstable. For
/// <see cref="Balancing.OneSided"/> alone it belongs last.
/// </remarks>
public sealed record BalancedStrang : IMethod
{
    /// <summary>The form; by default <see cref="Balancing.Rebalanced"/>.</summary>
    public Balancing Balancing { get; init; }

    /// <inheritdoc cref="Lie.StiffTerm"/>
    public int? StiffTerm { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (!Enum.IsDefined(Balancing))
            throw Errors.OutOfRange("method", $"Balancing is {Balancing}; give one of its named values.");
        context = context.Placing(StiffTerm, first: Balancing != Balancing.OneSided);
        return context.Terms.Count == 1 ? new Strang().CreateStepper(context) : new BalancedStepper(context, Balancing);
    }
}
