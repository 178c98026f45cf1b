namespace Splitting;

/// <summary>A run could not go on. The message says why, and all that was computed up to then is here.</summary>
public sealed class IntegrationException : Exception
{
    internal IntegrationException(string message, double time, double[] lastState)
        : base(message) => (Time, LastState) = (time, lastState);

    /// <summary>The time of the last accepted step.</summary>
    public double Time { get; }

    /// <summary>The state at <see cref="Time"/>. It is finite, and a new run can start from it.</summary>
    public double[] LastState { get; }

    /// <summary>
    /// The outputs that were reached, and the statistics. Null from an <see cref="Integrator"/>, which has no outputs.
    /// </summary>
    public Solution? PartialSolution { get; internal set; }
}
