namespace Splitting.SubSolvers;

/// <summary>The start of a sub-solver's step.</summary>
internal readonly ref struct FlowPoint(
    Term term,
    double time,
    ReadOnlySpan<double> y,
    ReadOnlySpan<double> slope,
    ReadOnlySpan<double> source,
    double flowLength,
    double elapsed = 0
)
{
    public double Time { get; } = time;

    public ReadOnlySpan<double> Y { get; } = y;

    /// <summary><c>F(Time, Y) + Source</c>.</summary>
    public ReadOnlySpan<double> Slope { get; } = slope;

    public ReadOnlySpan<double> Source { get; } = source;

    /// <summary>The whole interval that this step is a part of.</summary>
    public double FlowLength { get; } = flowLength;

    /// <summary>The part of that interval that is behind this point.</summary>
    public double Elapsed { get; } = elapsed;

    /// <summary><c>slope = F(t, y) + Source</c>.</summary>
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> slope)
    {
        term.Evaluate(t, y, slope);
        if (!Source.IsEmpty)
            term.Context.Vectors.AddScaled(slope, 1, Source, slope);
    }
}
