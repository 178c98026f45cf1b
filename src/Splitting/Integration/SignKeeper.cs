using System.Numerics.Tensors;
using Splitting.Kernels;

namespace Splitting.Integration;

/// <summary>Keeps from falling below zero the components that have a floor in the run's tolerances.</summary>
/// <remarks>
/// The floor lies a little below zero. Ahead of a front every method of order above 1 gives tiny values of either sign, however short
/// the step, so a run that refused those could not start.
/// </remarks>
internal sealed class SignKeeper(StepperContext context)
{
    private readonly double[] _floors = context.Tolerances.Floors;
    private readonly double[] _zeros = Array.ConvertAll(context.Tolerances.Floors, floor => double.IsFinite(floor) ? 0 : floor);
    private readonly double[] _rates = new double[context.Dimension];

    public int FirstNegative(ReadOnlySpan<double> y) => Tolerances.FirstBelow(_zeros, _zeros, y);

    public void Clip(Span<double> y) => TensorPrimitives.Max(y, _zeros, y);

    /// <summary>True if a step stayed above the floors, and has been lifted to zero. Otherwise it overwrites the step.</summary>
    public bool Accepts(double t, double end, ReadOnlySpan<double> y, Span<double> next)
    {
        int i = Tolerances.FirstBelow(_floors, y, next);
        Reductions all = context.Tolerances.Reductions;
        if (!all.Any(i >= 0))
        {
            Clip(next);
            return true;
        }

        context.Run.Failure = new Failure(FailureKind.Negative, Term: -1, end, i);
        bool isAtZero = i >= 0 && y[i] <= -_floors[i];
        if (!all.Any(isAtZero))
            return false;

        // If the rate at zero is negative, shorter steps would only be lifted again and again.
        y.CopyTo(next);
        if (isAtZero)
            next[i] = 0;
        (double sum, double least, int culprit) = (0, 0, -1);
        foreach (Term term in context.Terms)
        {
            term.Evaluate(t, next, _rates);
            double change = isAtZero ? (end - t) * _rates[i] : 0;
            (sum, least, culprit) = (sum + change, Math.Min(least, change), change < least ? term.Context.TermIndex : culprit);
        }

        bool isDriven = isAtZero && sum < _floors[i] && sum < 1e-10 * least;
        if (all.Any(isDriven))
            throw new RunStopped(new(FailureKind.DrivenNegative, culprit, t, isDriven ? i : -1));
        return false;
    }
}
