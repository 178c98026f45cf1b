namespace Splitting;

/// <summary>One term <c>F(t, y)</c> of a right-hand side. These two members are all that any method needs.</summary>
/// <remarks>
/// A term that can do more for itself also implements <see cref="IHasFlow"/>, <see cref="IHasImplicitSolve"/> or
/// <see cref="IHasLinearizedSolve"/>. One run calls a term from one thread at a time; parallel runs share it.
/// </remarks>
public interface ISplitOperator
{
    /// <summary>The length of the state.</summary>
    int Dimension { get; }

    /// <summary>Overwrites <paramref name="dydt"/> with <c>F(t, y)</c>.</summary>
    void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt);
}
