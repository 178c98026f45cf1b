namespace Splitting;

/// <summary>How the components' errors, each over its own tolerance, make one number that may not exceed 1.</summary>
public enum ErrorNorm
{
    /// <summary>Their root mean square. A few components of many may exceed their tolerance.</summary>
    RootMeanSquare,

    /// <summary>The largest of them.</summary>
    Maximum,
}
