using Splitting.Kernels;

namespace Splitting.Integration;

/// <summary>Equal steps, divided only by breakpoints. A step that fails is not retried.</summary>
internal sealed class FixedMarch(Trajectory path, SolveOptions options) : IMarch
{
    private const int MostMergedSteps = 100;

    private StepGrid _grid;
    private long _index;

    public void Begin(double end) =>
        (_grid, _index) = (
            TimeWindow.Coincide(path.Time, end)
                ? new(path.Time, end, 1, 0)
                : StepGrid.Of(path.Time, end, options.Steps, options.StepSize),
            0
        );

    /// <summary>Stops at the last point of the grid that is not beyond the time.</summary>
    public void AdvanceTowards(double time)
    {
        for (long last = _grid.IndexAt(time), singlyUntil = 0; _index < last;)
        {
            int count = _index < singlyUntil ? 1 : StepsToMerge(last);
            if (count > 1 && path.TryStep(path.Time, _grid.Step, _grid[_index + count], path.State, count))
            {
                path.Accept(_grid[_index += count], _grid.Step, count);
                continue;
            }

            // If merged steps fail they are taken again singly, to find the last good one.
            singlyUntil = Math.Max(singlyUntil, _index + count);
            for (double point = _grid[++_index]; path.Time != point;)
            {
                double stop = path.Breakpoints.NextStop(path.Time, point),
                    h = _grid.StepBetween(path.Time, stop);
                if (!path.TryStep(path.Time, h, stop, path.State))
                    throw path.Failed(retries: null);
                path.Accept(stop, h);
            }
        }
    }

    // An output between two points is a branch off the run, which keeps its equal steps.
    public double[] StateAt(double time)
    {
        double[] state = [.. path.State.Span];
        if (_grid.Count == 0 || _grid.IsAt(_index, time))
            return state;
        double[] history = [.. path.Stepper.History];
        for (double t = path.Time, stop; !TimeWindow.Coincide(t, time); t = stop)
        {
            stop = path.Breakpoints.NextStop(t, time);
            if (!path.TryStep(t, stop - t, stop, AlignedArray.Of(state)))
                throw path.Failed(retries: null);
            path.Conclude(stop, stop - t);
            path.Next.Span.CopyTo(state);
        }

        history.CopyTo(path.Stepper.History);
        return state;
    }

    // The states between merged steps never exist, so nothing may be due at them.
    private int StepsToMerge(long last)
    {
        if (!path.Stepper.MergesSteps || options is not { Progress: null, AfterStep: null })
            return 1;
        long end = _grid.IndexAt(path.Breakpoints.NextStop(path.Time, _grid[Math.Min(last, _index + MostMergedSteps)]));
        if (end == _grid.Count && !_grid.EndsWithWholeStep)
            end--;
        return (int)Math.Max(end - _index, 1);
    }
}
