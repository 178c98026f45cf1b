namespace Splitting.Pde.Transport;

/// <summary>What the user said about one species along one axis. A null boundary is the default for that end.</summary>
internal sealed record AxisSetup(CartesianGrid Grid, int Direction, double Constant)
{
    public Func<GridPoint, double>? Field { get; init; }

    public Boundary? Lower { get; init; }

    public Boundary? Upper { get; init; }
}
