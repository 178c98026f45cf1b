namespace Splitting;

/// <summary>How an adaptive <see cref="Lie"/> or <see cref="Strang"/> run estimates its error.</summary>
public enum SplittingErrorEstimate
{
    /// <summary>One step against two half steps. It needs flows only.</summary>
    StepDoubling,

    /// <summary>
    /// Three steps to the Radau nodes against the quadrature of F there (Duarte and Emmett). It overstates the error of
    /// stiff components.
    /// </summary>
    Quadrature,
}
