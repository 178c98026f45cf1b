namespace Splitting.Pde.Transport;

/// <summary>
/// The recipe for a linear operator along one axis, with the conditions at its two ends. Null is an end's default.
/// </summary>
internal abstract record LineRule(CartesianGrid Grid, int Direction)
{
    public Boundary? Lower { get; init; }

    public Boundary? Upper { get; init; }

    public Axis Axis => Grid.Axes[Direction];

    public abstract bool MatrixDependsOnTime { get; }

    public virtual bool DependsOnTime => MatrixDependsOnTime || Lower?.DependsOnTime == true || Upper?.DependsOnTime == true;

    /// <summary>Checks that the side is an end of this axis that can take the condition.</summary>
    public LineRule With(GridSide side, Boundary boundary)
    {
        ArgumentNullException.ThrowIfNull(boundary);
        bool upper = boundary.CheckFor(side, Grid, Direction == (int)side >> 1);
        if (!boundary.IsDirichlet && Axis.Gaps[upper ? ^1 : 0] != 0)
            throw Errors.Argument(
                nameof(boundary),
                $"The end at {side} is not a point, so boundary must be Dirichlet; or use Axis.Uniform."
            );
        return upper ? this with { Upper = boundary } : this with { Lower = boundary };
    }

    public Bands Build(double t, Bands? reused = null)
    {
        Bands bands = reused ?? new Bands(Grid, Direction);
        bands.Clear();
        for (int point = 0; point < Grid.PointCount; point++)
            AddRow(t, point, Grid.IndexAlong(Direction, point), Grid.PointAt(point), bands);
        return bands;
    }

    /// <summary>Adds the rate of one point, the i-th of its line.</summary>
    protected abstract void AddRow(double t, int point, int i, GridPoint position, Bands bands);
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
