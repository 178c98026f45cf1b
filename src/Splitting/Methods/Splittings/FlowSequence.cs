namespace Splitting.Methods;

/// <summary>
/// Flows one after another, each term on its own clock. Neighbouring flows of one term are merged if they are exact.
/// </summary>
/// <remarks>
/// Negative fractions can take a clock outside the step, where the term may not be defined or may have jumped. Such a term
/// is instead held at the time of a term whose clock stays inside. That is a splitting of the same equations with time
/// as one more unknown, so the order stands. A user's own flow cannot be held, and keeps its clock.
/// </remarks>
internal sealed class FlowSequence
{
    private const double Slack = 1e-12;

    private readonly RunState _run;
    private readonly SubStep[] _steps;

    public FlowSequence(StepperContext context, string method, IEnumerable<(int Term, double Fraction)> table)
    {
        _run = context.Run;
        List<(int Term, double Fraction)> merged = [];
        foreach ((int index, double fraction) in table.Where(step => step.Fraction != 0))
        {
            bool joins = merged.Count > 0 && merged[^1].Term == index && context.Terms[index].FlowOrder is null;
            if (joins)
                merged[^1] = (index, merged[^1].Fraction + fraction);
            else
                merged.Add((index, fraction));
        }

        int[] inside = [.. Enumerable.Range(0, context.Terms.Count).Where(index => StaysInside(merged, index))];
        var clocks = new double[context.Terms.Count];
        _steps =
        [
            .. merged.Select(step =>
            {
                Term term = context.Terms[step.Term];
                if (step.Fraction < 0 && term.Is(OperatorTraits.ForwardOnly))
                    throw Backward(method, term, step.Fraction);
                bool held =
                    inside.Length > 0 && !inside.Contains(step.Term) && !term.HasOwnFlow && !term.Is(OperatorTraits.Autonomous);
                double from = clocks[held ? inside[0] : step.Term];
                clocks[step.Term] += step.Fraction;
                return new SubStep(term, from, step.Fraction, held);
            }),
        ];

        IsPalindrome = merged.SequenceEqual(Enumerable.Reverse(merged));
        JoinsItself =
            _steps is [{ IsHeld: false } first, .., var last] && first.Term == last.Term && first.Term.FlowOrder is null;
    }

    public bool IsPalindrome { get; }

    /// <summary>True if one step's last flow and the next step's first can be taken as one.</summary>
    public bool JoinsItself { get; }

    /// <summary>More than one step needs <see cref="JoinsItself"/>.</summary>
    public bool TryAdvance(double t, double h, int count, Span<double> y)
    {
        for (int step = 0; step < count; step++)
        {
            _run.Poll();
            for (int k = step == 0 ? 0 : 1; k < _steps.Length; k++)
            {
                (Term term, double from, double length, bool held) = _steps[k];
                if (k == _steps.Length - 1 && step < count - 1)
                    length += _steps[0].Length;
                double start = t + (step + from) * h;
                if (!(held ? TryAdvanceHeld(term, start, length * h, y) : term.TryAdvance(start, length * h, y)))
                    return false;
            }
        }

        return true;
    }

    private static bool StaysInside(List<(int Term, double Fraction)> table, int term)
    {
        double clock = 0;
        return table.Where(step => step.Term == term).All(step => (clock += step.Fraction) is >= -Slack and <= 1 + Slack);
    }

    private static ArgumentException Backward(string method, Term term, double fraction) =>
        Errors.Argument(
            nameof(method),
            $"{method} takes a sub-step of {fraction:0.###} h, but term {term.Context.TermIndex} ({term.Name}) cannot run backward; for a high order with forward steps, use Richardson(Strang)."
        );

    private bool TryAdvanceHeld(Term term, double t, double h, Span<double> y)
    {
        TimeWindow window = _run.Window;
        _run.Window = new TimeWindow(window.Clamp(t), window.Clamp(t));
        bool advanced = term.TryAdvance(t, h, y);
        _run.Window = window;
        return advanced;
    }

    /// <summary>Times are in fractions of the step.</summary>
    private readonly record struct SubStep(Term Term, double From, double Length, bool IsHeld);
}
