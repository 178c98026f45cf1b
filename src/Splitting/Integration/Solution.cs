namespace Splitting;

/// <summary>The result of a run. Its arrays belong to the caller, and no two of them are the same array.</summary>
public sealed class Solution
{
    private readonly double[][] _states;

    internal Solution(double[] times, double[][] states, double[] finalState, SolveStatistics statistics) =>
        (Times, _states, FinalState, Statistics) = (times, states, finalState, statistics);

    /// <summary>Exactly <see cref="SolveOptions.OutputTimes"/>, or else t0 and t1.</summary>
    public double[] Times { get; }

    /// <summary>The state where the run ended, whether or not that is an output time.</summary>
    public double[] FinalState { get; }

    /// <summary>The work that the run did.</summary>
    public SolveStatistics Statistics { get; }

    /// <summary>The state at <c>Times[index]</c>.</summary>
    public double[] this[int index]
    {
        get
        {
            if (_states.Length == 0)
                throw Errors.OutOfRange(nameof(index), $"index is {index}, but there are no outputs; use FinalState.");
            Errors.RequireIndex(index, _states.Length, nameof(index));
            return _states[index];
        }
    }
}
