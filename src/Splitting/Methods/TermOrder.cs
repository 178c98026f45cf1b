namespace Splitting;

/// <summary>Changes the order in which a method takes a problem's terms.</summary>
public static class TermOrder
{
    /// <summary>
    /// The method as if the terms were listed in this order. Statistics and errors keep the problem's own numbering.
    /// </summary>
    /// <param name="method">Any method.</param>
    /// <param name="terms">Each term's index, once.</param>
    public static IMethod InOrder(this IMethod method, params int[] terms)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(terms);
        return terms.Order().SequenceEqual(Enumerable.Range(0, terms.Length))
            ? new Reordered(method, [.. terms])
            : throw Errors.Argument(
                nameof(terms),
                $"terms is [{string.Join(", ", terms)}]; give each index from 0 to {terms.Length - 1} once."
            );
    }

    private sealed class Reordered(IMethod method, int[] terms) : IMethod
    {
        public Stepper CreateStepper(StepperContext context) =>
            context.Terms.Count == terms.Length
                ? method.CreateStepper(context.With(terms.Select(index => context.Terms[index])))
                : throw Errors.Argument(
                    nameof(method),
                    $"InOrder lists {terms.Length} terms, but the problem has {context.Terms.Count}; list them all."
                );

        public override string ToString() => $"{method}.InOrder({string.Join(", ", terms)})";
    }
}
