namespace Splitting.Integration;

/// <summary>Equal steps, divided only by breakpoints and events. A step that fails is not retried.</summary>
internal sealed class FixedMarch(
    Trajectory path,
    StepInterior interior,
    EventScanner? events,
    Limits limits,
    SolveOptions options
) : March(path, interior, events, limits)
{
    private const int MostMergedSteps = 100;

    private StepGrid _grid;

    protected override double Slack => _grid.Slack;

    public override void Begin(double end) =>
        _grid = TimeWindow.Coincide(Path.Time, end)
            ? new(Path.Time, end, 1, 0)
            : StepGrid.Of(Path.Time, end, options.Steps, options.StepSize);

    protected override void Advance()
    {
        for (long index = 0, singlyUntil = 0; index < _grid.Count && !HasStopped;)
        {
            int count = index < singlyUntil ? 1 : StepsToMerge(index);
            if (count > 1 && Path.TryStep(_grid.Step, _grid[index + count], count))
            {
                Accept(_grid[index += count], _grid.Step, count);
                continue;
            }

            // If merged steps fail they are taken again singly, to find the last good one.
            singlyUntil = Math.Max(singlyUntil, index + count);
            for (double point = _grid[++index]; Path.Time != point && !HasStopped;)
            {
                double stop = Path.Breakpoints.NextStop(Path.Time, point),
                    h = _grid.StepBetween(Path.Time, stop);
                Limits.CheckCount();
                if (!Path.TryStep(h, stop))
                    throw new RunStopped(Path.Context.Run.Failure, retries: null);
                Interior.TryCover(stop, isNeeded: WatchesEveryStep || Recorder?.HasOutputBefore(stop, Slack) == true);
                Accept(stop, h);
            }
        }
    }

    // The states between merged steps never exist, so nothing may be due at them.
    private int StepsToMerge(long index)
    {
        bool isWatched =
            Interior.IsTracked || Limits.AreSet || Path.Signs is not null || options is not { Progress: null, AfterStep: null };
        if (!Path.Stepper.MergesSteps || isWatched)
            return 1;
        long last = Math.Min(_grid.IndexAt(Recorder?.NextTime ?? _grid.End), index + MostMergedSteps);
        long end = last <= index ? index : _grid.IndexAt(Path.Breakpoints.NextStop(Path.Time, _grid[last]));
        if (end == _grid.Count && !_grid.EndsWithWholeStep)
            end--;
        return (int)Math.Max(end - index, 1);
    }
}
