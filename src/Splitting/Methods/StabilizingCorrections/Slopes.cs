using Splitting.Kernels;

namespace Splitting.Methods;

/// <summary>
/// The right-hand side at one time and state: its sum, its explicit part, and those stiff terms that a sweep will need.
/// </summary>
internal sealed class Slopes(CorrectionSweep sweep, bool keepsAll = false, bool keepsExplicit = true)
{
    public double Time { get; set; }

    public AlignedArray Total { get; } = new(sweep.Context.Dimension);

    /// <summary>Empty if no term is explicit, or if it is not kept.</summary>
    public AlignedArray Explicit { get; } = new(sweep.Explicit is null || !keepsExplicit ? 0 : sweep.Context.Dimension);

    /// <summary>Null for a term that is linear and steady, which a sweep corrects with by its matrix alone.</summary>
    public double[]?[] Stiff { get; } =
        Array.ConvertAll(sweep.Stiff, term =>
            !keepsAll && CorrectionSweep.IsLinear(term) && term.Is(OperatorTraits.Autonomous)
                ? null
                : new double[sweep.Context.Dimension]
        );

    public bool TryEvaluate(double t, ReadOnlySpan<double> y)
    {
        Time = t;
        Span<double> sum = sweep.Explicit is null || keepsExplicit ? Explicit : Total;
        sweep.Explicit?.Evaluate(t, y, sum);
        for (int j = 0; j < Stiff.Length; j++)
        {
            Span<double> slope = Stiff[j] ?? Total.Span;
            if (Stiff[j] is null && !sum.IsEmpty)
                sweep.Stiff[j].Accumulate(t, y, sum, Total, sweep.Scratch);
            else
                sweep.Stiff[j].Evaluate(t, y, slope);
            if (Stiff[j] is not null && !sum.IsEmpty)
                sweep.Context.Vectors.AddScaled(sum, 1, slope, Total);
            sum = sum.IsEmpty ? slope : Total;
        }

        if (sum != Total.Span)
            sum.CopyTo(Total);
        return sweep.Context.Tolerances.Reductions.AllFinite(Total) || Blame(t, y);
    }

    private bool Blame(double t, ReadOnlySpan<double> y)
    {
        foreach (Term term in sweep.Context.Terms)
        {
            if (!term.TryEvaluate(t, y, sweep.Scratch))
                return false;
        }

        sweep.Context.Run.Failure = new Failure(FailureKind.NotFinite, Term: -1, t);
        return false;
    }
}
