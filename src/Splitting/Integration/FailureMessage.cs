using Splitting.Operators;
using static System.FormattableString;

namespace Splitting.Integration;

/// <summary>Puts a failure into words: what happened, where, and what to try.</summary>
internal static class FailureMessage
{
    /// <param name="failure">What went wrong.</param>
    /// <param name="terms">The run's terms.</param>
    /// <param name="retries">The shorter steps that were tried, or null if the steps are fixed.</param>
    /// <param name="options">The run's options.</param>
    public static string For(Failure failure, RunTerm[] terms, int? retries, SolveOptions options)
    {
        string subject = failure.Kind switch
        {
            FailureKind.BadEvent or FailureKind.BadAction or FailureKind.EventsAccumulate => $"Event {failure.Component}",
            FailureKind.StepLimit or FailureKind.SizeLimit or FailureKind.TimeLimit => "The run",
            _ => failure.Term < 0 ? "The step" : $"Term {failure.Term} ({terms[failure.Term].Name})",
        };
        string? component = failure.Component < 0 ? null : Describe(failure, terms) ?? $"component {failure.Component}";
        string place = component is null || failure.LimitingTerm is not null ? "" : $" for {component}";
        string forbidden = options is { NonNegative: false, NonNegativeComponents: null }
            ? "not finite"
            : "negative or not finite";
        (string fault, string cure) = failure.Kind switch
        {
            FailureKind.NotFinite => (
                $"gave a value that is not finite (NaN or infinity){place}",
                "Check the equations there, and whether the solution blows up. Under a root or a logarithm, write Max(y, 0)."
            ),
            FailureKind.BadHook => ($"was given a value that is {forbidden} by AfterStep{place}", "Check that hook."),
            FailureKind.BadEvent => ("gave a value that is not finite", "Check its function."),
            FailureKind.BadAction => ($"left a state that is {forbidden}", "Check its action."),
            FailureKind.EventsAccumulate => (
                "happened ever more often",
                "Its action has no end there, as when a bouncing ball comes to rest; stop the run before that with a terminal event."
            ),
            FailureKind.Negative => (
                $"gave a negative value{place}",
                "Check that each term keeps it non-negative, or leave it out of NonNegativeComponents."
            ),
            FailureKind.DrivenNegative => (
                $"has a negative rate{place}, which is 0,",
                "The equations themselves make it negative; correct them, or leave it out of NonNegativeComponents."
            ),
            FailureKind.StepLimit => (
                Invariant($"reached its StepLimit of {options.StepLimit}"),
                "Raise the limit, or loosen the tolerances."
            ),
            FailureKind.SizeLimit => (
                Invariant($"needed steps below its MinStep of {options.MinStep}"),
                "Lower MinStep, or loosen the tolerances."
            ),
            FailureKind.TimeLimit => (
                Invariant($"reached its TimeLimit of {options.TimeLimit}"),
                "Raise the limit, or loosen the tolerances."
            ),
            FailureKind.StepTooSmall => (
                $"could not meet the tolerance{place} with any step size",
                "The solution may blow up there. If F jumps, list the time in Breakpoints; if t is large, measure it from a nearer origin."
            ),
            FailureKind.TooManySteps => (
                $"needed steps{place} too short ever to arrive",
                "Look for a jump in F as y changes, or a stiff term that is integrated explicitly; or loosen the tolerances; or set a StepLimit, to go on up to that."
            ),
            FailureKind.SolveFailed => ("could not solve its implicit equation", "Check the term's Jacobian or its own solver."),
            FailureKind.SweepsDiverged => (
                "had correction sweeps that did not converge",
                "The step is too long for a term that is explicit or, in deferred correction splitting, not filtered."
            ),
            FailureKind.FlowFailed => ("could not compute its flow", "Check the term's own flow solver."),
            FailureKind.Frozen => (
                "is over 100 times as stiff as the problem that it approximates, and held the solution still",
                "Give Preconditioned a closer approximation."
            ),
            _ => ("failed", "Check the method's stepper, which returned false."),
        };
        string attempts = retries switch
        {
            null => ", and the step size is fixed; take more steps, or leave Steps and StepSize unset",
            0 => "",
            _ => $", and {retries} shorter step{(retries == 1 ? "" : "s")} did not help",
        };
        string limiter = failure.LimitingTerm is { } term
            ? $" The steps are limited by {component}, whose rate comes mostly from term {term} ({terms[term].Name})."
            : "";
        if (failure.Kind == FailureKind.StepTooSmall && forbidden != "not finite")
            cure += " A term that turns a non-negative component negative also ends so.";
        return Invariant(
            $"{subject} {fault} at t = {failure.Time}{attempts}.{limiter} {cure} The last good state is in LastState."
        );
    }

    private static string? Describe(Failure failure, RunTerm[] terms) =>
        failure.Term >= 0
            ? terms[failure.Term].Describe(failure.Component)
            : terms.Select(term => term.Describe(failure.Component)).FirstOrDefault(text => text is not null);
}
