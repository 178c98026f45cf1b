namespace Splitting;

/// <summary>
/// Takes single steps of a scheme and owns its work arrays. Step sizes, output and retries are the driver's job.
/// </summary>
/// <remarks>An adaptive run estimates the error by comparing one step with two of half the size.</remarks>
public abstract class Stepper
{
    /// <summary>The order of the global error on a problem that is not stiff.</summary>
    public abstract int Order { get; }

    /// <summary>
    /// All that one step hands on to the next, apart from the state; empty by default. The driver copies it before a
    /// step that it may take back.
    /// </summary>
    public virtual Span<double> History => [];

    /// <summary>True if the only error is that of sub-solvers, which control it themselves.</summary>
    internal virtual bool IsExact => false;

    /// <summary>True if a step that succeeds has checked its own result.</summary>
    internal virtual bool ResultIsFinite => false;

    /// <summary>True if a step back undoes a step, so that the error has only even powers of h.</summary>
    internal virtual bool IsSymmetric => false;

    /// <summary>True if <see cref="TrySteps"/> is cheaper than the steps one by one, and needs no scratch.</summary>
    internal virtual bool MergesSteps => false;

    /// <summary>
    /// Writes the state at <c>t + h</c> into <paramref name="next"/>, which does not overlap <paramref name="y"/>.
    /// </summary>
    /// <returns>False if a solve failed and the step should be shorter.</returns>
    public abstract bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next);

    /// <summary>
    /// Returns to the condition before the first step, as the driver asks at a breakpoint, when the run turns round and when
    /// a hook has changed the state. The default zeroes <see cref="History"/>.
    /// </summary>
    public virtual void Reset() => History.Clear();

    internal virtual void PassBreakpoint() => Reset();

    /// <summary>The state has been changed between steps, so a history would read the jump as a slope.</summary>
    internal virtual void PassJump()
    {
        if (!History.IsEmpty)
            Reset();
    }

    /// <summary>Takes equal steps, of which only the last result is wanted, so a scheme may merge work between them.</summary>
    internal virtual bool TrySteps(double t, double h, int count, ReadOnlySpan<double> y, Span<double> next, Span<double> scratch)
    {
        // The results alternate between the two arrays and end in next.
        for (int i = 0; i < count; i++)
        {
            Span<double> target = (count - i) % 2 == 1 ? next : scratch;
            if (!TryStep(t + i * h, h, y, target))
                return false;
            y = target;
        }

        return true;
    }
}
