using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Integration;

/// <summary>Finds the term and the component behind a failure whose solver could not name them. It costs nothing until then.</summary>
internal static class Diagnosis
{
    private const int MostWork = 200;

    /// <summary>Among ranks, only those that hold a component to blame get one.</summary>
    public static Failure Complete(Failure failure, Trajectory path, TimeSpan? timeLimit)
    {
        (StepperContext context, RunState run, Reductions all) = (
            path.Context,
            path.Context.Run,
            path.Context.Tolerances.Reductions
        );
        (run.MostWork, run.Deadline) = (long.MaxValue, long.MaxValue);
        if (failure.Kind is FailureKind.Unknown or FailureKind.StepLimit or FailureKind.TimeLimit)
            failure = new(failure.Kind, Term: -1, path.Time);
        if (failure is { Kind: FailureKind.NotFinite, Term: < 0 })
            return TermThatIsNotFinite(failure.Time, path) ?? failure;
        if (!failure.IsSlowness || all.Any(failure.Component >= 0))
            return failure;

        (int component, double share) = ComponentWithMostError(
            path,
            TimeSpan.FromMilliseconds(50) + (timeLimit / 10 ?? TimeSpan.FromSeconds(1))
        );
        run.Window = new(path.Time, path.Time);
        run.BeginStep(path.Time, path.State);
        if (component < 0)
            (component, share) = FastestComponent(path);
        int term = failure.Term >= 0 ? failure.Term : context.Terms.MaxBy(RateOf)!.Context.TermIndex;
        return share < all.Max(share) ? failure : failure with { Component = component, LimitingTerm = term };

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
            if (!term.TryEvaluate(t, path.State, path.Next))
                return path.Context.Run.Failure;
        }

        return null;
    }

    private static (int, double) FastestComponent(Trajectory path)
    {
        var sum = new double[path.Context.Dimension];
        foreach (Term term in path.Context.Terms)
            term.Accumulate(path.Time, path.State, sum, sum, path.Next);
        return path.Context.Tolerances.Greatest(sum, path.State);
    }

    // The last attempt is made again. The last norm in it is that of its error, or of whatever held it up.
    private static (int, double) ComponentWithMostError(Trajectory path, TimeSpan patience)
    {
        (StepperContext context, var culprit) = (path.Context, new StrongBox<(int, double)>((-1, 0)));
        double toEnd = path.Stretch.End - path.Time;
        double reach =
            Math.Abs(path.LastAttempt) < Math.Abs(toEnd) ? path.Time + Math.CopySign(path.LastAttempt, toEnd) : path.Stretch.End;
        double end = path.Breakpoints.NextStop(path.Time, reach);
        (context.Tolerances.Culprit, context.InnerTolerances.Culprit) = (culprit, culprit);
        (context.Run.MostWork, context.Run.Deadline) = (context.Run.Work + MostWork, Limits.TimestampAfter(patience));
        try
        {
            if (end != path.Time && path.TryStep(end - path.Time, end))
            {
                path.TakeBack();
                (path.Stepper as EstimatingStepper)?.ErrorNorm(path.State, path.Next);
            }
        }
        catch (RunStopped)
        {
            // What has been seen so far must do.
        }
        finally
        {
            (context.Tolerances.Culprit, context.InnerTolerances.Culprit) = (null, null);
            (context.Run.MostWork, context.Run.Deadline) = (long.MaxValue, long.MaxValue);
        }

        return culprit.Value;
    }
}
