using Splitting.Kernels;
using Splitting.Pde.Slabs;

namespace Splitting.Pde;

/// <summary>
/// The product of one, two or three axes. A state on it is species-major: all of species 0, with x fastest, then species 1.
/// </summary>
public sealed class CartesianGrid
{
    private readonly Axis[] _axes;

    /// <summary>A grid on the axes x, y and z, in that order.</summary>
    public CartesianGrid(params Axis[] axes)
    {
        ArgumentNullException.ThrowIfNull(axes);
        if (axes.Length is < 1 or > 3)
            throw Errors.Argument(nameof(axes), $"axes has {axes.Length} axes; give 1, 2 or 3.");
        if (Array.IndexOf(axes, null) is >= 0 and int missing)
            throw new ArgumentNullException(nameof(axes), $"axes[{missing}] is null.");
        _axes = [.. axes];
        Axes = Array.AsReadOnly(_axes);
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.PointCount);
        PointCount =
            count <= Array.MaxLength
                ? (int)count
                : throw Errors.OutOfRange(nameof(axes), $"axes give {count} points, more than an array holds; use fewer points.");
        if (axes[..^1].Any(axis => axis.Cut is not null))
            throw Errors.Argument(nameof(axes), $"axes has one rank's piece of an axis before the last; put it last.");
        Halo = axes[^1].Cut is { } cut ? new Halo(cut, PointCount) : null;
    }

    /// <summary>The number of points.</summary>
    public int PointCount { get; }

    /// <summary>The axes, x first.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>Null unless the grid is one rank's slab, which is cut along its last axis.</summary>
    internal Halo? Halo { get; }

    internal Ranks? Ranks => Halo?.Cut.Ranks;

    /// <summary>Enough of the points to tell grids apart, with too few digits for rounding to matter.</summary>
    internal string Shape =>
        field ??= $"{string.Join(" × ", _axes.Select(axis => axis.PointCount))} points ({string.Join("; ", _axes.Select(axis => Outline(axis.Whole.Coordinates)))})";

    /// <summary>The position of the point at this index in a species' values.</summary>
    public GridPoint PointAt(int index)
    {
        Errors.RequireIndex(index, PointCount, nameof(index));
        GridPoint point = default;
        for (int axis = 0; axis < _axes.Length; axis++)
            point = point.With(axis, _axes[axis][IndexAlong(axis, index)]);
        return point;
    }

    /// <summary>A state from one function of position for each species.</summary>
    public double[] CreateState(params Func<GridPoint, double>[] species)
    {
        ArgumentNullException.ThrowIfNull(species);
        if (species.Length == 0 || Array.IndexOf(species, null) >= 0)
            throw Errors.Argument(nameof(species), $"species is empty or holds null; give one function for each species.");
        var state = new double[StateLength(PointCount, species.Length, nameof(species))];
        for (int s = 0; s < species.Length; s++)
        {
            for (GridWalk walk = new(this); walk.MoveNext();)
                state[s * PointCount + walk.Point] = species[s](walk.Position);
        }

        return state;
    }

    /// <summary>One species' part of a state. It is a view: writing to it changes the state.</summary>
    public ArraySegment<double> Species(double[] state, int species)
    {
        ArgumentNullException.ThrowIfNull(state);
        return new ArraySegment<double>(state, Start(state, species), PointCount);
    }

    /// <summary>One species' part of a state, such as <see cref="Integrator.State"/>.</summary>
    public ReadOnlySpan<double> Species(ReadOnlySpan<double> state, int species) =>
        state.Slice(Start(state, species), PointCount);

    /// <summary>Null unless this axis is cut.</summary>
    internal Halo? HaloAlong(int axis) => axis == _axes.Length - 1 ? Halo : null;

    internal void RequireWhole(string what)
    {
        if (Halo is not null)
            throw Errors.Argument(
                "grid",
                $"grid is one rank's slab, and {what} needs a whole grid; gather the field, or leave that axis uncut."
            );
    }

    internal static int StateLength(int points, int species, string name) =>
        (long)points * species <= Array.MaxLength
            ? points * species
            : throw Errors.OutOfRange(
                name,
                $"{species} species at {points} points are more than an array holds; use fewer points."
            );

    internal string Describe(int component) =>
        FormattableString.Invariant($"species {component / PointCount} in cell {component % PointCount}");

    /// <summary>The distance in memory between neighbours along an axis.</summary>
    internal int Stride(int axis) => axis == 0 ? 1 : Stride(axis - 1) * _axes[axis - 1].PointCount;

    /// <summary>A single 0 beyond the grid's dimensions.</summary>
    internal ReadOnlySpan<double> Coordinates(int axis) => axis < _axes.Length ? _axes[axis].Coordinates : [0];

    internal int IndexAlong(int axis, int index) => index / Stride(axis) % _axes[axis].PointCount;

    internal int SpeciesIn(ReadOnlySpan<double> state) =>
        !state.IsEmpty && state.Length % PointCount == 0
            ? state.Length / PointCount
            : throw Errors.Argument(nameof(state), $"state has {state.Length} values; give {PointCount} for each species.");

    private static string Outline(ReadOnlySpan<double> x) =>
        FormattableString.Invariant($"{x[0]:G6}, {x[Math.Min(1, x.Length - 1)]:G6} … {x[^1]:G6}");

    private int Start(ReadOnlySpan<double> state, int species)
    {
        Errors.RequireIndex(species, SpeciesIn(state), nameof(species));
        return species * PointCount;
    }
}
