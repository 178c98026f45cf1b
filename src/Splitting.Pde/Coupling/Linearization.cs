namespace Splitting.Pde.Coupling;

/// <summary>The matrix <c>σ − J − A</c>, where J is taken at a time and a state, or has the given entries.</summary>
internal readonly ref struct Linearization(double t, ReadOnlySpan<double> point, double shift)
{
    public double Time { get; } = t;

    public ReadOnlySpan<double> Point { get; } = point;

    /// <summary>σ.</summary>
    public double Shift { get; } = shift;
}

/// <summary>An inverse of a <see cref="Linearization"/> whose cost does not depend on how stiff the diffusion is.</summary>
internal interface IDirectInverse
{
    /// <summary>False if it cannot serve for this matrix.</summary>
    bool TryPrepare(in Linearization at);

    /// <summary>Solves for <c>scale·b</c>. x may replace b.</summary>
    void Solve(ReadOnlySpan<double> b, double scale, Span<double> x);
}
