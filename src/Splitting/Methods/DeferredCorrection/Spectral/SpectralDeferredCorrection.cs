using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Implicit–explicit spectral deferred correction (Hagstrom and Zhou, 2006). A starter of low order fills the nodes of a
/// quadrature rule, and each correction sweep gains one order, up to that of the rule.
/// </summary>
/// <remarks>
/// Terms marked <see cref="SplitOperator.AsExplicit"/> are only evaluated, and the others are solved for, in whatever order
/// they are listed. The defaults are safe for stiff problems: right Radau nodes, LU sweeps until they converge, and the
/// last node.
/// </remarks>
public sealed record SpectralDeferredCorrection : IMethod
{
    /// <summary>The nodes; by default four right Radau nodes, of order 7.</summary>
    public Quadrature Quadrature { get; init; } = Quadrature.RadauRight(4);

    /// <summary>The sweeps after the starter. Null, the default, is as many as the tolerance needs.</summary>
    public int? Corrections { get; init; }

    /// <summary>The first values at the nodes; by default <see cref="SdcStarter.Automatic"/>.</summary>
    public SdcStarter Starter { get; init; } = SdcStarter.Automatic;

    /// <summary>The kind of sweep; by default <see cref="SdcSweep.Lu"/>.</summary>
    public SdcSweep Sweep { get; init; }

    /// <summary>How the step's result comes from the nodes.</summary>
    public SdcEnd End { get; init; }

    /// <summary>
    /// Leaves the explicit terms out of the sweeps' Euler steps, though not out of their integrals. The order is the same,
    /// the error larger, and the region of stability different.
    /// </summary>
    public bool Inconsistent { get; init; }

    /// <summary>
    /// Solves for each stiff term on its own, with its own solver, instead of for their sum. A sweep is cheaper, but it takes
    /// more of them where two terms are stiff in the same components.
    /// </summary>
    public bool SolveTermsSeparately { get; init; }

    /// <summary>The indices of the terms that an Euler or SBDF starter takes as explicit, if not those marked so.</summary>
    public IReadOnlyList<int>? StarterExplicitTerms { get; init; }

    /// <summary>
    /// Accelerates the sweeps by GMRES, restarted after this many; 0, the default, is none. It is in Anderson's form, which also
    /// serves nonlinear problems, and stores twice this many copies of the nodes.
    /// </summary>
    public int GmresDepth { get; init; }

    /// <summary>
    /// The paper's plain scheme: IMEX Euler starter and sweeps. It ends on the last node if that is 1, else by
    /// quadrature.
    /// </summary>
    public static SpectralDeferredCorrection Classic(Quadrature quadrature, int corrections)
    {
        ArgumentNullException.ThrowIfNull(quadrature);
        Errors.RequireAtLeast(corrections, 0, nameof(corrections));
        return new()
        {
            Quadrature = quadrature,
            Corrections = corrections,
            Starter = SdcStarter.ImexEuler,
            Sweep = SdcSweep.Euler,
        };
    }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        ArgumentNullException.ThrowIfNull(Quadrature);
        ArgumentNullException.ThrowIfNull(Starter);
        if (Objection(context.Terms.Count) is { } objection)
            throw Errors.Argument("method", $"{objection}");
        var stepper = new SdcStepper(this, context);
        if (stepper.Order < 1)
            throw Errors.Argument(
                "method",
                $"With Starter {Starter}, End {End} and {Quadrature} the order is 0; add nodes or corrections."
            );
        return Corrections is null && context.IsAdaptive ? new SdcEstimator(stepper, context) : stepper;
    }

    private string? Objection(int terms) =>
        this switch
        {
            { Corrections: < 0 } => $"Corrections is {Corrections}; give 0 or more, or null.",
            { GmresDepth: < 0 or > 200 } => $"GmresDepth is {GmresDepth}; give a value from 0 to 200.",
            _ when !Enum.IsDefined(Sweep) || !Enum.IsDefined(End) => $"Sweep is {Sweep} and End is {End}; give named values.",
            { End: SdcEnd.LastNode, Quadrature.HasEnd: false } =>
                $"End is LastNode, but {Quadrature} has no node at 1; end by Quadrature or Extrapolation.",
            _ when Starter.SbdfOrder > Quadrature.Count =>
                $"Starter is {Starter}, but the values that it builds on have only the order of the node count, {Quadrature.Count}; lower its order.",
            { Starter.SbdfOrder: > 1, Corrections: 0 }
                when End == SdcEnd.Quadrature || (End == SdcEnd.Automatic && !Quadrature.HasEnd) =>
                $"Corrections is 0, and {Starter} ended by quadrature can blow up even when nothing is stiff; give 1 or more.",
            { Sweep: SdcSweep.NeighboringProblem, Inconsistent: true } =>
                "Sweep is NeighboringProblem, which does not converge when Inconsistent; use SdcSweep.Euler.",
            { Sweep: SdcSweep.NeighboringProblem }
                when (Starter != SdcStarter.Automatic && Starter.SbdfOrder != 1) || StarterExplicitTerms is not null =>
                "Sweep is NeighboringProblem, which stays at order 1 unless the starter is its own IMEX Euler; use that starter, or SdcSweep.Euler.",
            { GmresDepth: > 0, Sweep: SdcSweep.MinSrFlex } =>
                "GmresDepth is set, but GMRES needs the same sweep each time and MinSrFlex varies; use MinSrS.",
            { StarterExplicitTerms: not null } when Starter.SbdfOrder is null =>
                $"StarterExplicitTerms is set, but Starter is {Starter}; use SdcStarter.ImexEuler or SdcStarter.Sbdf.",
            { StarterExplicitTerms: { } indices } when indices.Any(index => (uint)index >= terms) =>
                $"StarterExplicitTerms is [{string.Join(", ", indices)}]; give indices from 0 to {terms - 1}.",
            _ => null,
        };
}
