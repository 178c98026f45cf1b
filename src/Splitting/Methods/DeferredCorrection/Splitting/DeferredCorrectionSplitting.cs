using Splitting.Methods;

namespace Splitting;

/// <summary>How <see cref="DeferredCorrectionSplitting"/> sizes its next step.</summary>
public enum DcsStepRule
{
    /// <summary>So that the most sweeps allowed will just meet the tolerance.</summary>
    MostSweeps,

    /// <summary>So that as many sweeps as the last step used will. Steps are shorter, and cheaper.</summary>
    SweepsUsed,

    /// <summary>The mean of the other two.</summary>
    Blend,
}

/// <summary>
/// Deferred correction splitting, DC–S (after Duarte and Emmett, 2014). A splitting steps from node to node of a Radau rule,
/// and each correction sweep gains one order, up to that of the rule, with forward sub-steps only.
/// </summary>
/// <remarks>
/// The sweeps converge to the Radau solution for the sum of the terms, whatever the propagator, so its flows may be crude
/// or be those of <see cref="SplitOperator.WithStandIn"/>. A stiff term belongs where the propagator wants it. The method
/// does not suit stiff oscillations. Its formulas are a reconstruction from the paper's prose.
/// </remarks>
public sealed record DeferredCorrectionSplitting : IMethod
{
    /// <summary>The method between nodes; by default <see cref="Strang"/>. It is given no history.</summary>
    public IMethod Propagator { get; init; } = new Strang();

    /// <summary>Right Radau nodes; by default three, of order 5.</summary>
    public Quadrature Quadrature { get; init; } = Quadrature.RadauRight(3);

    /// <summary>
    /// The sweeps in each step. Null, the default, is as many as reach the rule's order; an adaptive run stops sooner if it
    /// has met the tolerance.
    /// </summary>
    public int? Corrections { get; init; }

    /// <summary>
    /// Passes each correction through the linearised solves of the terms that are not explicit, which is the default. False
    /// is the paper's scheme, whose sweeps diverge once h times the spectral radius of F passes about 7.
    /// </summary>
    public bool Filtered { get; init; } = true;

    /// <summary>By default <see cref="DcsStepRule.MostSweeps"/>.</summary>
    public DcsStepRule StepRule { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(Propagator);
        ArgumentNullException.ThrowIfNull(Quadrature);
        if (Quadrature is not { HasEnd: true, HasStart: false })
            throw Errors.Argument(
                "method",
                $"Quadrature is {Quadrature}, which does not damp stiff terms; give Quadrature.RadauRight."
            );
        if (Corrections < 0)
            throw Errors.OutOfRange("method", $"Corrections is {Corrections}; give 0 or more, or null.");
        if (!Enum.IsDefined(StepRule))
            throw Errors.OutOfRange("method", $"StepRule is {StepRule}; give one of its named values.");
        var stepper = new DcsStepper(this, context);
        if (context.IsAdaptive && stepper is { PredictorOrder: 0, Sweeps: 0 })
            throw Errors.Argument(
                "method",
                $"Corrections is 0, which solves for the stand-ins only; give 1 or more to meet a tolerance."
            );
        return context.IsAdaptive ? context.Remembered(new DcsController(this, stepper, context)) : stepper;
    }
}
