namespace Splitting;

/// <summary>
/// The cheap stand-in for the integration matrix that a sweep solves with. All converge to the same collocation
/// solution.
/// </summary>
public enum SdcSweep
{
    /// <summary>
    /// From the matrix's LU factors (Weiser, 2015). Very stiff components converge in as many sweeps as there are
    /// nodes.
    /// </summary>
    Lu,

    /// <summary>
    /// Euler steps from node to node: the paper's (2-12). On stiff problems it is slow, and diverges from 12 nodes up.
    /// </summary>
    Euler,

    /// <summary>
    /// The paper's (2-16): the starter solves a problem whose solution is known, and its error there is taken off.
    /// </summary>
    NeighboringProblem,

    /// <summary>
    /// The diagonal MIN-SR-S (Čaklović, Lunet, Götschel and Ruprecht), for stiff problems. Make at least as many sweeps
    /// as there are nodes.
    /// </summary>
    MinSrS,

    /// <summary>The nodes over the sweep's number, for as many sweeps as there are nodes; then <see cref="MinSrS"/>.</summary>
    MinSrFlex,

    /// <summary>The nodes over their count. It is fast when nothing is stiff, and diverges otherwise.</summary>
    MinSrNonStiff,
}

/// <summary>How an SDC step's result comes from its nodes.</summary>
public enum SdcEnd
{
    /// <summary><see cref="LastNode"/> if 1 is a node, and otherwise <see cref="Quadrature"/>.</summary>
    Automatic,

    /// <summary>The value at 1. With right Radau nodes it is the one end that damps stiff components.</summary>
    LastNode,

    /// <summary>The rule's integral of F. It gains an order, but magnifies the errors of stiff components.</summary>
    Quadrature,

    /// <summary>
    /// The polynomial through the start and the nodes, at 1. With left Radau nodes its order is below their count.
    /// </summary>
    Extrapolation,
}
