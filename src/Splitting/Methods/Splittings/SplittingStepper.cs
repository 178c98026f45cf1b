namespace Splitting.Methods;

/// <summary>One term's flow over a part of the step, given in fractions of the step on that term's own clock.</summary>
internal readonly record struct SubStep(Term Term, double From, double Length);

/// <summary>Runs a sequence of flows.</summary>
internal sealed class SplittingStepper(StepperContext context, int order, SubStep[] sequence) : Stepper
{
    public override int Order => order;

    internal override bool IsExact => context.Terms.Count == 1;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
    {
        y.CopyTo(next);
        foreach ((Term term, double from, double length) in sequence)
        {
            if (!term.TryAdvance(t + from * h, length * h, next)) return false;
        }

        return true;
    }
}
