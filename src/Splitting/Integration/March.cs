using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Carries a <see cref="Trajectory"/> over its stretch. A subclass chooses the steps, and this sees to what is due in each.</summary>
internal abstract class March(Trajectory path, StepInterior interior, EventScanner? events, Limits limits)
{
    protected Trajectory Path => path;

    protected StepInterior Interior => interior;

    protected Limits Limits => limits;

    /// <summary>Null if the run keeps no outputs.</summary>
    protected Recorder? Recorder { get; private set; }

    /// <summary>True if the inside of every step must be known.</summary>
    protected bool WatchesEveryStep => events is not null || Recorder?.IsDense == true;

    /// <summary>True once a terminal event has ended the stretch.</summary>
    protected bool HasStopped => events?.HasStopped == true;

    /// <summary>How far from the end of a step an output may lie and still count as being there.</summary>
    protected virtual double Slack => 0;

    /// <summary>Called before the stretch is set. It may refuse the end.</summary>
    public abstract void Begin(double end);

    public void Run(Recorder? recorder)
    {
        Recorder = recorder;
        events?.Begin();
        limits.Begin();
        recorder?.RecordReached(Slack);
        if (!path.HasReached(path.Stretch.End))
            Advance();
        if (!HasStopped)
            path.Time = path.Stretch.End;
        recorder?.RecordReached(Slack);
    }

    /// <summary>The state has been changed.</summary>
    /// <param name="keepsTime">False if the run has also been moved in time, or has turned round.</param>
    public void ForgetPath(bool keepsTime = false)
    {
        interior.Forget();
        if (keepsTime)
            events?.ForgetSigns();
        else
            events?.Forget();
    }

    /// <summary>Also forgets what earlier stretches taught.</summary>
    public virtual void Reset()
    {
        ForgetPath();
        events?.Begin();
    }

    public virtual void Persist(Archive archive)
    {
        archive.Expect(events?.Count ?? 0, "the number of events");
        events?.Persist(archive);
        interior.Persist(archive);
    }

    /// <summary>Steps to the end of the stretch, or to a terminal event.</summary>
    protected abstract void Advance();

    /// <summary>Accepts the last attempt, up to the first event in it that stops the run or acts on it.</summary>
    protected void Accept(double t, double h, int count = 1)
    {
        (double end, bool acted, bool hooked, bool done) = (t, false, false, false);
        try
        {
            end = events?.Scan(t) ?? t;
            h = end == t ? h : end - path.Time;
            Recorder?.RecordInside(end, Slack);
            if (end != t)
                interior.CutAt(end);
            acted = events?.Act(end, path.Next) == true;
            hooked = path.ApplyHook(end, h, path.Next);
            done = true;
        }
        finally
        {
            if (!done)
            {
                path.TakeBack();
                interior.Forget();
                events?.TakeBack();
            }
        }

        // What a stepper has learnt of F does not hold beyond a jump, and an action may have changed F as well as the state.
        bool isBreak = acted || path.Breakpoints.Contains(end);
        if (hooked || end != t)
            path.Stepper.PassJump();
        if (isBreak)
            path.Stepper.PassBreakpoint();
        if (acted || hooked)
            events?.ForgetSigns();
        path.Move(end, h, count);
        interior.Follow(isSmooth: !isBreak && !hooked && end == t);
        Recorder?.RecordReached(Slack);
        path.ReportProgress();
    }
}
