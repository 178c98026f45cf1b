using Splitting.Pde.Transport;

namespace Splitting.Pde;

/// <summary>
/// The term <c>a·uₓₓ + b·uₓ + c·u + g</c> along one axis, by central differences of order 2. It owns the boundary data of its
/// axis, and solves along its grid lines directly.
/// </summary>
/// <remarks>By default an end that is a point has <c>uₓ = 0</c>, and one that is not holds the value 0.</remarks>
public sealed class AxisTerm : GridTerm
{
    private readonly LineRule _rule;
    private readonly int _species;

    /// <summary>The same operator for each of the species.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="axis">0 for x, 1 for y, 2 for z.</param>
    /// <param name="a">The coefficient of the second derivative.</param>
    /// <param name="b">The coefficient of the first derivative.</param>
    /// <param name="c">The coefficient of the value.</param>
    /// <param name="g">The source.</param>
    /// <param name="species">The number of species in the state.</param>
    public AxisTerm(
        CartesianGrid grid,
        int axis,
        Coefficient a = default,
        Coefficient b = default,
        Coefficient c = default,
        Coefficient g = default,
        int species = 1
    )
        : this(new AxisRule(WithAxis(grid, axis, nameof(axis)), axis, a, b, c, g), species) { }

    private AxisTerm(LineRule rule, int species)
        : base(rule.Grid, new BandedTerm(rule, species)) => (_rule, _species) = (rule, species);

    /// <summary>A copy with this condition at one end of its axis. A flux is <c>a·∂u/∂n</c>.</summary>
    public AxisTerm WithBoundary(GridSide side, Boundary boundary) => new(_rule.With(side, boundary), _species);

    /// <inheritdoc cref="Advection.WithBoundary(GridSide, int, Boundary)"/>
    public AxisTerm WithBoundary(GridSide side, int species, Boundary boundary) =>
        WithBoundary(side, _rule.ForOneSpecies(side, species, _species, boundary));
}
