namespace Splitting.Integration;

/// <summary>Takes a run's outputs as it passes them, and keeps them or hands them to the observer.</summary>
internal sealed class Recorder
{
    private readonly Trajectory _path;
    private readonly StepInterior _interior;
    private readonly OutputObserver? _observer;
    private readonly bool _timesAreEnds;
    private readonly double[] _times;
    private readonly List<double[]> _states = [];
    private readonly DenseOutput? _dense;
    private double[]? _spare;
    private int _done;

    public Recorder(Trajectory path, StepInterior interior, SolveOptions options)
    {
        (_path, _interior, _observer, _timesAreEnds) = (path, interior, options.Observer, options.OutputTimes is null);
        _times = OptionChecks.OutputTimes(options, path.Stretch.Start, path.Stretch.End);
        (_dense, MayInterpolate) = (options.DenseOutput ? new(path.Signs) : null, options.AfterStep is null);
        double bytes = 8.0 * path.Context.Dimension * _times.Length;
        if (
            _observer is null
            && bytes > 1e8
            && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available
            && bytes > available
        )
        {
            throw Errors.Argument(
                nameof(options),
                $"OutputTimes has {_times.Length} times, whose states need {bytes / 1e9:0.#} GB of the {available / 1e9:0.#} GB that there are; give an Observer, or fewer times."
            );
        }
    }

    public bool IsDense => _dense is not null;

    /// <summary>False if each output must have been through the hook.</summary>
    public bool MayInterpolate { get; }

    /// <summary>The next output, or else the end of the stretch.</summary>
    public double NextTime
    {
        get
        {
            (double start, double end) = _path.Stretch;
            return _done == _times.Length ? end : Math.Clamp(_times[_done], Math.Min(start, end), Math.Max(start, end));
        }
    }

    public bool HasOutputBefore(double t, double slack) =>
        _done < _times.Length
        && Math.Sign(_path.Stretch.End - _path.Stretch.Start) * (t - NextTime) > slack
        && !TimeWindow.Coincide(t, NextTime);

    /// <summary>Records the outputs within the last attempt, short of <paramref name="end"/>.</summary>
    public void RecordInside(double end, double slack)
    {
        while (HasOutputBefore(end, slack))
        {
            double[] state = _observer is null ? new double[_path.State.Length] : _spare ??= new double[_path.State.Length];
            _interior.StateAt(NextTime, state, stepsAgain: !MayInterpolate);
            _path.ApplyHook(NextTime, NextTime - _path.Time, state);
            Record(state);
        }

        _dense?.Add(_interior, _path.Time, end, _path.State);
    }

    /// <summary>Records those at the run's present time.</summary>
    public void RecordReached(double slack)
    {
        while (_done < _times.Length && (_path.HasReached(NextTime) || Math.Abs(NextTime - _path.Time) <= slack))
            RecordState();
    }

    /// <summary>Where no times were given, the end of a run that an event has stopped stands for t1.</summary>
    public void RecordStop()
    {
        if (!_timesAreEnds || _done == _times.Length)
            return;
        _times[_done] = _path.Time;
        RecordState();
    }

    public Solution Collect(SolveStatistics statistics, EventRecord[] events) =>
        new(
            _times[.._states.Count],
            [.. _states],
            (_path.Stretch.Start, _path.Time),
            [.. _path.State.Span],
            statistics,
            events,
            _dense
        );

    private void RecordState()
    {
        if (_observer is null)
            Record([.. _path.State.Span]);
        else
            _observer(_times[_done++], _path.State);
    }

    private void Record(double[] state)
    {
        _observer?.Invoke(_times[_done], state);
        if (_observer is null)
            _states.Add(state);
        _done++;
    }
}
