using Splitting.Methods;

namespace Splitting;

/// <summary>How <see cref="SpectralDeferredCorrection"/> gets its first values at the nodes.</summary>
public sealed class SdcStarter
{
    private readonly string _name;

    private SdcStarter(string name, Func<StarterSetup, Starter> create, int? sbdfOrder = null) =>
        (_name, Create, SbdfOrder) = (name, create, sbdfOrder);

    /// <summary><see cref="Predicted"/> if the sweeps run until they converge, and otherwise <see cref="ImexEuler"/>.</summary>
    public static SdcStarter Automatic { get; } =
        new(nameof(Automatic), setup =>
            setup.Method is { Corrections: null, Sweep: not SdcSweep.NeighboringProblem }
                ? new PredictingStarter(setup)
                : new SbdfStarter(setup, 1)
        );

    /// <summary>Order 1: forward Euler for the explicit terms and backward Euler for the others.</summary>
    public static SdcStarter ImexEuler { get; } = new(nameof(ImexEuler), setup => new SbdfStarter(setup, 1), sbdfOrder: 1);

    /// <summary>
    /// The last step's polynomial, continued, at no cost in solves. The first step uses <see cref="ImexEuler"/>.
    /// </summary>
    public static SdcStarter Predicted { get; } = new(nameof(Predicted), setup => new PredictingStarter(setup));

    /// <summary>Order 0: the state and its slope at the start, copied to every node.</summary>
    public static SdcStarter Constant { get; } = new(nameof(Constant), setup => new ConstantStarter(setup.Nodes));

    internal Func<StarterSetup, Starter> Create { get; }

    internal int? SbdfOrder { get; }

    /// <summary>
    /// Semi-implicit BDF on the unequal spacing of the nodes, those of the last step included. The order is at most the node
    /// count. The first step uses <see cref="ImexEuler"/> with <c>order − 1</c> more corrections.
    /// </summary>
    public static SdcStarter Sbdf(int order)
    {
        Errors.RequireAtLeast(order, 1, nameof(order));
        return new($"Sbdf({order})", setup => new SbdfStarter(setup, order), order);
    }

    /// <summary>One step of any method from each node to the next. It starts each SDC step with no history.</summary>
    public static SdcStarter FromMethod(IMethod method)
    {
        ArgumentNullException.ThrowIfNull(method);
        return new($"FromMethod({method})", setup => new MethodStarter(
            setup.Nodes,
            setup.Context.WithFixedSteps().CreateStepper(method, nameof(method))
        ));
    }

    /// <summary>The starter's name.</summary>
    public override string ToString() => _name;
}
