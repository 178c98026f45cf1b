using Splitting.Methods;

namespace Splitting;

/// <summary>How a run from rough data, such as an option's payoff, begins.</summary>
public enum DampingStart
{
    /// <summary>With an ordinary step.</summary>
    None,

    /// <summary>
    /// With two half steps of forward Euler for the explicit terms and backward Euler for each other in turn. It damps all
    /// rough modes, but disturbs a steady state once.
    /// </summary>
    SplitEuler,

    /// <summary>
    /// With two half steps of Douglas at θ = 1. It keeps a steady state, but not all modes rough in two directions are
    /// damped.
    /// </summary>
    Douglas,
}

/// <summary>
/// What the alternating-direction implicit (ADI) schemes share. They predict with the whole right-hand side, and then correct
/// with each stiff term in the order listed. Terms marked <see cref="SplitOperator.AsExplicit"/> form F₀.
/// </summary>
/// <remarks>List a stiff reaction first: with time-dependent boundary data that keeps order 2 in the maximum norm.</remarks>
public abstract record AdiMethod : IMethod
{
    private protected AdiMethod() { }

    /// <summary>What replaces the first step; by default nothing.</summary>
    public DampingStart Damping { get; init; }

    /// <summary>
    /// Whether <see cref="Damping"/> also replaces the first step after each breakpoint, as it does by default.
    /// </summary>
    public bool DampAfterBreakpoints { get; init; } = true;

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (!Enum.IsDefined(Damping))
            throw Errors.OutOfRange("method", $"Damping is {Damping}; give one of its named values.");
        var sweep = new CorrectionSweep(context);
        Stepper stepper = CreateStepper(sweep);
        return Damping == DampingStart.None ? stepper : new DampedStepper(stepper, sweep, Damping, DampAfterBreakpoints);
    }

    private protected static double Checked(double theta) =>
        theta > 0 && double.IsFinite(theta)
            ? theta
            : throw Errors.OutOfRange("method", $"Theta is {theta}; give a finite value above 0.");

    private protected abstract Stepper CreateStepper(CorrectionSweep sweep);
}
