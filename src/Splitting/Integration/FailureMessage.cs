using Splitting.Operators;
using static System.FormattableString;

namespace Splitting.Integration;

/// <summary>Puts a failure into words: what happened, where, and what to try.</summary>
internal static class FailureMessage
{
    /// <param name="failure">What went wrong.</param>
    /// <param name="terms">The run's terms.</param>
    /// <param name="retries">The shorter steps that were tried, or null if the steps are fixed.</param>
    public static string For(Failure failure, RunTerm[] terms, int? retries)
    {
        string subject = failure.Term < 0 ? "The step" : $"Term {failure.Term} ({terms[failure.Term].Name})";
        string? component = failure.Component < 0 ? null : Describe(failure, terms) ?? $"component {failure.Component}";
        string place = component is null ? "" : $" for {component}";
        (string fault, string cure) = failure.Kind switch
        {
            FailureKind.NotFinite => (
                $"gave a value that is not finite (NaN or infinity){place}",
                "Check the equations there, and whether the solution blows up."
            ),
            FailureKind.HookNotFinite => ($"was given a value that is not finite by AfterStep{place}", "Check that hook."),
            FailureKind.StepTooSmall => (
                $"could not meet the tolerance{place} with any step size",
                "The solution may blow up there. If F jumps, list the time in Breakpoints; if t is large, measure it from a nearer origin."
            ),
            FailureKind.TooManySteps => (
                $"needed steps{place} too short ever to arrive",
                "Look for a jump in F as y changes, or a stiff term that is integrated explicitly; or loosen the tolerances."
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
            _ => $", and {retries} shorter steps did not help",
        };
        return Invariant($"{subject} {fault} at t = {failure.Time}{attempts}. {cure} The last good state is in LastState.");
    }

    private static string? Describe(Failure failure, RunTerm[] terms) =>
        failure.Term >= 0
            ? terms[failure.Term].Describe(failure.Component)
            : terms.Select(term => term.Describe(failure.Component)).FirstOrDefault(text => text is not null);
}
