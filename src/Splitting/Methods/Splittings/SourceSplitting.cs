namespace Splitting;

/// <summary>
/// Source splitting, of order 1 (Verwer and Sportisse, 1998). A Lie step of all terms but the last gives their mean rate,
/// and the last term is then solved from the start of the step with that rate as a constant source.
/// </summary>
/// <remarks>
/// A stiff term belongs last. It then sees no jump in the state, so its fast components are accurate too, and
/// <see cref="Richardson"/> raises the order to 2 however stiff the term is.
/// </remarks>
public sealed record SourceSplitting : IMethod
{
    /// <inheritdoc cref="Lie.StiffTerm"/>
    public int? StiffTerm { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        return context.Terms.Count == 1
            ? new Lie { StiffTerm = StiffTerm }.CreateStepper(context)
            : new Steps(context.Placing(StiffTerm, first: false));
    }

    private sealed class Steps(StepperContext context) : Stepper
    {
        private readonly double[] _source = new double[context.Dimension];

        public override int Order => 1;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            y.CopyTo(next);
            for (int j = 0; j < context.Terms.Count - 1; j++)
            {
                if (!context.Terms[j].TryAdvance(t, h, next))
                    return false;
            }

            context.Vectors.Subtract(next, y, _source);
            context.Vectors.Scale(1 / h, _source, _source);
            y.CopyTo(next);
            return context.Terms[^1].TryAdvance(t, h, next, _source);
        }
    }
}
