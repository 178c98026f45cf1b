namespace Splitting;

/// <summary>
/// A <see cref="StabilityFunction"/> R on a grid. Entry <c>[row, column]</c> is at <c>Real[column] + i·Imaginary[row]</c>. The
/// arrays belong to the caller.
/// </summary>
public sealed class StabilityRegion
{
    internal StabilityRegion(double[] real, double[] imaginary) =>
        (Real, Imaginary, Amplification, Error) = (
            real,
            imaginary,
            new double[imaginary.Length, real.Length],
            new double[imaginary.Length, real.Length]
        );

    /// <summary>The real parts, ascending.</summary>
    public double[] Real { get; }

    /// <summary>The imaginary parts, ascending.</summary>
    public double[] Imaginary { get; }

    /// <summary><c>|R|</c>.</summary>
    public double[,] Amplification { get; }

    /// <summary><c>|R − exp(z₁ + … + zₛ)|</c>. The region of accuracy ε is where this is at most ε.</summary>
    public double[,] Error { get; }

    /// <summary>True if <c>|R| ≤ 1</c>, to within rounding.</summary>
    public bool IsStable(int row, int column) => Amplification[row, column] <= 1 + 1e-10;
}
