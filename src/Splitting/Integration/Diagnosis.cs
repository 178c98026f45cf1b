using System.Runtime.CompilerServices;

namespace Splitting.Integration;

/// <summary>Finds the term and the component behind a failure whose solver could not name them. It costs nothing until then.</summary>
internal static class Diagnosis
{
    private const int MostWork = 200;

    public static Failure Complete(Failure failure, Trajectory path, TimeSpan patience)
    {
        (StepperContext context, RunState run) = (path.Context, path.Context.Run);
        (run.MostWork, run.Deadline) = (run.Work + MostWork, Limits.TimestampAfter(patience));
        if (failure is { Kind: FailureKind.NotFinite, Term: < 0 })
            return TermThatIsNotFinite(failure.Time, path) ?? failure;
        if (!failure.IsSlowness || failure.Component >= 0)
            return failure;

        int component = ComponentWithMostError(path);
        run.Window = new(path.Time, path.Time);
        run.BeginStep(path.Time, path.State);
        if (component < 0)
            component = FastestComponent(path);
        int term = failure.Term >= 0 ? failure.Term : context.Terms.MaxBy(RateOf)!.Context.TermIndex;
        return failure with { Component = component, Driver = term };

        double RateOf(Term candidate)
        {
            candidate.Evaluate(path.Time, path.State, path.Next);
            return Math.Abs(path.Next[component]);
        }
    }

    // A method that solves for a sum cannot tell which term was at fault.
    private static Failure? TermThatIsNotFinite(double t, Trajectory path)
    {
        foreach (Term term in path.Context.Terms)
        {
            term.Evaluate(t, path.State, path.Next);
            if (!term.Context.CheckFinite(t, path.Next))
                return path.Context.Run.Failure;
        }

        return null;
    }

    private static int FastestComponent(Trajectory path)
    {
        var sum = new double[path.Context.Dimension];
        foreach (Term term in path.Context.Terms)
            term.Accumulate(path.Time, path.State, sum, sum, path.Next);
        return path.Context.Tolerances.Greatest(sum, path.State);
    }

    // The last attempt is made again. The last norm in it is that of its error, or of whatever held it up.
    private static int ComponentWithMostError(Trajectory path)
    {
        (StepperContext context, var culprit) = (path.Context, new StrongBox<int>(-1));
        double toEnd = path.Stretch.End - path.Time;
        double end = path.Breakpoints.NextStop(
            path.Time,
            Math.Abs(path.LastAttempt) < Math.Abs(toEnd) ? path.Time + Math.CopySign(path.LastAttempt, toEnd) : path.Stretch.End
        );
        (context.Tolerances.Culprit, context.InnerTolerances.Culprit) = (culprit, culprit);
        try
        {
            if (end != path.Time && path.TryStep(end - path.Time, end))
            {
                (path.Stepper as EstimatingStepper)?.ErrorNorm(path.State, path.Next);
                path.TakeBack();
            }
        }
        catch (RunStopped)
        {
            // What has been seen so far must do.
        }
        finally
        {
            (context.Tolerances.Culprit, context.InnerTolerances.Culprit) = (null, null);
        }

        return culprit.Value;
    }
}
