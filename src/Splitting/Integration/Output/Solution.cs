using MathNet.Numerics.LinearAlgebra;
using Splitting.Integration;

namespace Splitting;

/// <summary>Is given the state at an output time. The span is valid only during the call.</summary>
public delegate void OutputObserver(double t, ReadOnlySpan<double> y);

/// <summary>The result of a run. Its arrays belong to the caller, and no two of them are the same array.</summary>
public sealed class Solution
{
    private readonly double[][] _states;
    private readonly double _startTime;
    private readonly DenseOutput? _dense;
    private readonly double[] _denseEnd;

    internal Solution(
        double[] times,
        double[][] states,
        (double Start, double End) interval,
        double[] finalState,
        SolveStatistics statistics,
        EventRecord[] events,
        DenseOutput? dense
    )
    {
        (Times, _states, (_startTime, FinalTime), FinalState) = (times, states, interval, finalState);
        (Statistics, Events, _dense, _denseEnd) = (statistics, events, dense, dense is null ? [] : [.. finalState]);
    }

    /// <summary>
    /// Exactly <see cref="SolveOptions.OutputTimes"/> as far as the run went, or else t0 and <see cref="FinalTime"/>. It is empty if an
    /// <see cref="SolveOptions.Observer"/> took the outputs.
    /// </summary>
    public double[] Times { get; }

    /// <summary>Where the run ended: t1, or a terminal event.</summary>
    public double FinalTime { get; }

    /// <summary>The state where the run ended, whether or not that is an output time.</summary>
    public double[] FinalState { get; }

    /// <summary>The work that the run did.</summary>
    public SolveStatistics Statistics { get; }

    /// <summary>The events that happened, in order.</summary>
    public EventRecord[] Events { get; }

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

    /// <summary>The state at any time of the run, in a new array. Where the state jumps, it is that after the jump.</summary>
    /// <exception cref="InvalidOperationException"><see cref="SolveOptions.DenseOutput"/> was not set.</exception>
    public double[] At(double t)
    {
        if (_dense is null)
            throw new InvalidOperationException(
                "The run kept only its outputs; set DenseOutput in its options, or list the time in OutputTimes."
            );
        if (TimeWindow.Coincide(t, FinalTime))
            return [.. _denseEnd];
        return
            (t >= Math.Min(_startTime, FinalTime) && t <= Math.Max(_startTime, FinalTime)) || TimeWindow.Coincide(t, _startTime)
            ? _dense.At(t)
            : throw Errors.OutOfRange(nameof(t), $"t is {t}; give a time from {_startTime} to {FinalTime}.");
    }

    /// <summary>One component at each of the <see cref="Times"/>, in a new array.</summary>
    public double[] Component(int index)
    {
        Errors.RequireIndex(index, FinalState.Length, nameof(index));
        return Array.ConvertAll(_states, state => state[index]);
    }

    /// <summary>A copy of the state at <c>Times[index]</c>.</summary>
    public Vector<double> ToVector(int index) => Vector<double>.Build.DenseOfArray(this[index]);

    /// <summary>A copy of the outputs, with a row for each time and a column for each component.</summary>
    /// <exception cref="InvalidOperationException">They are more than one array holds.</exception>
    public Matrix<double> ToMatrix() =>
        (long)_states.Length * FinalState.Length <= Array.MaxLength
            ? Matrix<double>.Build.Dense(_states.Length, FinalState.Length, (row, column) => _states[row][column])
            : throw new InvalidOperationException(
                $"The outputs are over {Array.MaxLength} values, the most in a matrix; use ToVector for each."
            );
}
