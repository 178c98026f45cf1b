namespace Splitting.Integration;

/// <summary>
/// The points of a run with fixed steps. They are counted rather than summed: ten steps of 0.1 fall short of 1.
/// </summary>
internal readonly record struct StepGrid(double Start, double End, double Step, long Count)
{
    public static StepGrid Of(double start, double end, int? steps, double? size)
    {
        double span = end - start,
            resolution = TimeWindow.Ulp(Math.Max(Math.Abs(start), Math.Abs(end)));
        double step = steps is { } given ? span / given : Math.CopySign(size!.Value, span);
        if (Math.Abs(step) < Math.Min(8 * resolution, Math.Abs(span)))
        {
            throw Errors.OutOfRange(
                "options",
                $"{(steps is null ? "StepSize" : "Steps")} gives steps of {step}, which times near {end} cannot resolve; take longer steps."
            );
        }

        // A last step that is no more than the rounding of the others is no step.
        return new(
            start,
            end,
            step,
            steps ?? (long)Math.Max(1, Math.Ceiling((Math.Abs(span) - 8 * resolution) / Math.Abs(step)))
        );
    }

    /// <summary>How far rounding may have moved a point.</summary>
    public double Slack => 4 * Resolution;

    public bool EndsWithWholeStep => IsAt(Count, Start + Count * Step);

    public double this[long index] => index < Count ? Start + index * Step : End;

    /// <summary>Whole steps get the very same size, so that solvers can keep their factorisations.</summary>
    public double StepBetween(double from, double to) =>
        Math.Abs(to - from - Step) <= Math.Min(16 * Resolution, 1e-9 * Math.Abs(Step)) ? Step : to - from;

    /// <summary>True if <paramref name="t"/> is at the point, to within the rounding of the points.</summary>
    public bool IsAt(long index, double t) => Math.Abs(this[index] - t) <= Slack;

    /// <summary>The last point that is not beyond <paramref name="t"/>.</summary>
    public long IndexAt(double t)
    {
        if (IsAt(Count, t))
            return Count;
        long index = Math.Clamp((long)Math.Round((t - Start) / Step), 0, Count - 1);
        return index == 0 || IsAt(index, t) || (t - this[index]) / Step > 0 ? index : index - 1;
    }

    private double Resolution => TimeWindow.Ulp(Math.Max(Math.Abs(Start), Math.Abs(End)));
}
