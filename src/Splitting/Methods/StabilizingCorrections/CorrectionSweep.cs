using Splitting.Kernels;
using Splitting.Operators;

namespace Splitting.Methods;

/// <summary>
/// The sweep of all the ADI schemes: <c>vⱼ − γ Fⱼ(t, vⱼ) = vⱼ₋₁ − γ Bⱼ</c> for each stiff term in turn. It works on the
/// increment <c>d = v − base</c>, so a steady state is kept to rounding, and a linear term costs one solve and no more.
/// </summary>
internal sealed class CorrectionSweep
{
    private double[]? _value;

    public CorrectionSweep(StepperContext context)
    {
        Term[] mild = [.. context.Terms.Where(term => term.IsExplicit)];
        (Context, Stiff, Explicit) = (context, [.. context.Terms.Except(mild)], mild.Length == 0 ? null : CombinedTerms.Of(mild));
        (Increment, Scratch) = (new(context.Dimension), new(context.Dimension));
    }

    public StepperContext Context { get; }

    public Vectors Vectors => Context.Vectors;

    public Term[] Stiff { get; }

    public Term? Explicit { get; }

    /// <summary>d, which a sweep corrects. It trades places with <see cref="Scratch"/>, so neither may be kept.</summary>
    public AlignedArray Increment { get; private set; }

    public AlignedArray Scratch { get; private set; }

    public static bool IsLinear(Term term) => term.Is(OperatorTraits.Affine) && !term.HasOwnImplicitSolve;

    /// <summary>B must be the slopes at <paramref name="start"/>, the base, unless it has no time.</summary>
    public bool TryCorrect(double t, double gamma, ReadOnlySpan<double> start, Slopes b)
    {
        for (int j = 0; j < Stiff.Length; j++)
        {
            Term term = Stiff[j];
            if (IsLinear(term))
            {
                if (b.Stiff[j] is { } slope && b.Time != t)
                {
                    term.Evaluate(t, start, Scratch);
                    Vectors.Combine(gamma, Scratch, -gamma, slope, 1, Increment, Increment);
                }

                if (!term.TryLinearize(t, start) || !TrySolve(term, gamma))
                    return false;
                continue;
            }

            // The base is a safer guess than a prediction, which a stiff term throws far off.
            start.CopyTo(_value ??= new double[start.Length]);
            Vectors.Combine(1, Increment, -gamma, b.Stiff[j], 1, start, Scratch);
            if (!term.TrySolve(t, gamma, Scratch, _value))
                return false;
            Vectors.Subtract(_value, start, Increment);
        }

        return true;
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        foreach (Term term in Stiff)
        {
            if (!term.TryLinearize(t, y))
                return false;
        }

        return true;
    }

    /// <summary>Room for <see cref="FindTimeDerivatives"/>; null for a term that does not depend on time.</summary>
    public double[]?[] NewTimeDerivatives() =>
        Array.ConvertAll(Stiff, term => term.Is(OperatorTraits.Autonomous) ? null : new double[Context.Dimension]);

    /// <summary>
    /// Each <c>∂Fⱼ/∂t</c> half-way through <paramref name="h"/>: exact if the term supplies it, else by a difference.
    /// </summary>
    public void FindTimeDerivatives(double h, ReadOnlySpan<double> y, Slopes slopes, double[]?[] derivatives)
    {
        for (int j = 0; j < Stiff.Length; j++)
        {
            if (derivatives[j] is not { } derivative || Stiff[j].TryDifferentiateInTime(slopes.Time + h / 2, y, derivative))
                continue;
            Stiff[j].Evaluate(slopes.Time + h, y, derivative);
            Vectors.Subtract(derivative, slopes.Stiff[j], derivative);
            Vectors.Scale(1 / h, derivative, derivative);
        }
    }

    /// <summary>The linearised sweep, <c>d ← (I − γJⱼ)⁻¹(d + weight·∂Fⱼ/∂t)</c>.</summary>
    public bool TryCorrectLinearly(double gamma, double weight, double[]?[] timeDerivatives)
    {
        for (int j = 0; j < Stiff.Length; j++)
        {
            if (weight != 0 && timeDerivatives[j] is { } derivative)
                Vectors.AddScaled(Increment, weight, derivative, Increment);
            if (!TrySolve(Stiff[j], gamma))
                return false;
        }

        return true;
    }

    private bool TrySolve(Term term, double gamma)
    {
        (Increment, Scratch) = (Scratch, Increment);
        return term.TrySolveLinearized(gamma, Scratch, Increment);
    }
}
