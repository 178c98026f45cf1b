namespace Splitting.Pde;

/// <summary>A position. Coordinates beyond the grid's dimensions are 0.</summary>
/// <param name="X">The coordinate along the first axis.</param>
/// <param name="Y">The coordinate along the second axis.</param>
/// <param name="Z">The coordinate along the third axis.</param>
public readonly record struct GridPoint(double X, double Y, double Z)
{
    internal double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    /// <summary>The coordinates in brackets, written the same in every culture.</summary>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");

    internal GridPoint With(int axis, double value) => new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);
}
