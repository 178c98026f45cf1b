using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Slabs;

namespace Splitting.Pde.Transport;

/// <summary>
/// The recipe for a linear operator along one axis, with the conditions at its two ends. Null is an end's default.
/// </summary>
internal abstract record LineRule(CartesianGrid Grid, int Direction)
{
    public Boundary? Lower { get; init; }

    public Boundary? Upper { get; init; }

    public Axis Axis { get; } = Grid.Axes[Direction];

    /// <summary>Null unless the axis is cut.</summary>
    public Halo? Halo => Grid.HaloAlong(Direction);

    public abstract bool MatrixDependsOnTime { get; }

    public abstract bool IsSameOnAllLines { get; }

    /// <summary>True if rows away from the ends reach two points.</summary>
    public virtual bool IsWide => false;

    /// <summary>True if building cannot find fault with a coefficient, and so may wait until it is needed.</summary>
    public virtual bool IsChecked => false;

    /// <summary>True if it is known to be ill-posed backward in time.</summary>
    public virtual bool Diffuses => false;

    /// <summary>True if rows away from the ends have data.</summary>
    protected virtual bool HasSource => false;

    public virtual bool DependsOnTime => MatrixDependsOnTime || Lower?.DependsOnTime == true || Upper?.DependsOnTime == true;

    public void CheckCut()
    {
        if (Axis.Cut is { LeastLength: < 3 } cut)
            throw Errors.Argument(
                "grid",
                $"grid has {cut.Whole.PointCount} planes for {cut.Ranks.Count} ranks, and this term needs 3 for each; use fewer ranks."
            );
    }

    /// <summary>Checks that the side is an end of this axis that can take the condition.</summary>
    public LineRule With(GridSide side, Boundary boundary)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        bool upper = boundary.CheckFor(side, Grid, Direction == (int)side >> 1);
        if (!boundary.IsDirichlet && !Axis.EndIsPoint(upper))
            throw Errors.Argument(
                nameof(boundary),
                $"The end at {side} is not a point, so boundary must be Dirichlet; or use Axis.Uniform."
            );
        return upper ? this with { Upper = boundary } : this with { Lower = boundary };
    }

    /// <summary>The side's condition, with other data for one of the species.</summary>
    public Boundary ForOneSpecies(GridSide side, int species, int count, Boundary boundary)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        Errors.RequireIndex(species, count, nameof(species));
        return boundary.ForOneOf(boundary.CheckFor(side, Grid, Direction == (int)side >> 1) ? Upper : Lower, species);
    }

    [MethodImpl(Jit.Hot)]
    public Bands Build(double t, Bands? reused = null)
    {
        reused?.Clear();
        Bands bands = reused ?? new Bands(this);
        (int length, int stride, bool needsAll) = (Axis.PointCount, Grid.Stride(Direction), !bands.IsShared || HasSource);
        if (!needsAll && Lower?.HasData != true && Upper?.HasData != true)
        {
            for (int i = 0; i < length; i++)
                AddRow(t, i * stride, i, Grid.PointAt(i * stride), bands);
            return bands;
        }

        for (GridWalk walk = new(Grid); walk.MoveNext();)
        {
            int i = walk.IndexAlong(Direction);
            if (needsAll || walk.Point == i * stride || i < 2 || i >= length - 2)
                AddRow(t, walk.Point, i, walk.Position, bands);
        }

        return bands;
    }

    /// <summary>Adds the rate of one point, the i-th of its line.</summary>
    protected abstract void AddRow(double t, int point, int i, in GridPoint position, Bands bands);
}

/// <summary>
/// A rule's operator at any time. One that varies is rebuilt for a run, which keeps the last two that it asked for.
/// </summary>
internal sealed class BandsCache(LineRule rule, Bands? steady)
{
    private (double Time, Bands? Bands) _newer = (double.NaN, null),
        _older = (double.NaN, null);

    public Bands At(double t)
    {
        if (steady is not null)
            return steady;
        if (_newer.Time == t)
            return _newer.Bands!;
        (_newer, _older) = (_older, _newer);
        if (_newer.Time == t)
            return _newer.Bands!;

        // If a user's function throws, the half-built bands must not pass for any time.
        _newer.Time = double.NaN;
        _newer = (t, rule.Build(t, _newer.Bands));
        return _newer.Bands!;
    }
}
