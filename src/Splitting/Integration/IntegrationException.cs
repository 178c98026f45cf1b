namespace Splitting;

/// <summary>A run could not go on. The message says why, and all that was computed up to then is here.</summary>
public sealed class IntegrationException : Exception
{
    internal IntegrationException(string message, FailureKind kind, double time, double[] lastState)
        : base(message) =>
        (ReachedLimit, Time, LastState) = (kind is FailureKind.StepLimit or FailureKind.TimeLimit, time, lastState);

    /// <summary>The time of the last accepted step.</summary>
    public double Time { get; }

    /// <summary>The state at <see cref="Time"/>. It is finite, and a new run can start from it.</summary>
    public double[] LastState { get; }

    /// <summary>
    /// True if nothing went wrong but that <see cref="SolveOptions.StepLimit"/> or <see cref="SolveOptions.TimeLimit"/> ran out.
    /// </summary>
    public bool ReachedLimit { get; }

    /// <summary>
    /// The outputs and events that were reached, and the statistics. Null from an <see cref="Integrator"/>, which has no outputs.
    /// </summary>
    public Solution? PartialSolution { get; internal init; }
}
