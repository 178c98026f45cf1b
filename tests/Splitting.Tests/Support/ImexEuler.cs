using System.Numerics.Tensors;

namespace Splitting.Tests.Support;

/// <summary>
/// A scheme as a user would add it, on the public contracts alone: forward Euler with all terms, then a backward Euler
/// correction for each term that is not explicit.
/// </summary>
public sealed record ImexEuler(bool Linearized = false) : IMethod
{
    public Stepper CreateStepper(StepperContext context) => new Steps(context, Linearized);

    private sealed class Steps(StepperContext context, bool linearized) : Stepper
    {
        private readonly double[][] _slopes = [.. context.Terms.Select(_ => new double[context.Dimension])];
        private readonly double[] _b = new double[context.Dimension];

        public override int Order => 1;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            y.CopyTo(next);
            for (int j = 0; j < _slopes.Length; j++)
            {
                context.Terms[j].Evaluate(t, y, _slopes[j]);
                TensorPrimitives.MultiplyAdd(_slopes[j], h, next, next);
            }

            for (int j = 0; j < _slopes.Length; j++)
            {
                Term term = context.Terms[j];
                if (term.IsExplicit)
                    continue;
                if (linearized)
                {
                    TensorPrimitives.Subtract(next, y, next);
                    if (!term.TryLinearize(t, y) || !term.TrySolveLinearized(h, next, next))
                        return false;
                    TensorPrimitives.Add(next, y, next);
                    continue;
                }

                TensorPrimitives.MultiplyAdd(_slopes[j], -h, next, _b);
                y.CopyTo(next);
                if (!term.TrySolve(t + h, h, _b, next))
                    return false;
            }

            return true;
        }
    }
}
