namespace Splitting.Pde.Transport;

/// <summary>Advection along one axis. Face f lies below point f, and a site is a point or a ghost beyond an end.</summary>
internal sealed record AdvectionRule(CartesianGrid Grid, int Direction, Coefficient Velocity, AdvectionScheme Scheme)
    : LineRule(Grid, Direction)
{
    public override bool MatrixDependsOnTime => Velocity.DependsOnTime;

    public override bool IsSameOnAllLines => Velocity.IsConstant;

    public override bool IsWide => Scheme == AdvectionScheme.ThirdOrder;

    private int Length => Axis.PointCount;

    public double Volume(int i) => (Axis.Gaps[i] + Axis.Gaps[i + 1]) / 2;

    /// <summary>The condition at a face that is an end point's wall; null for any other face.</summary>
    public Boundary? WallAt(int face) => Axis.Gaps[face] != 0 ? null : (face == 0 ? Lower : Upper) ?? Boundary.NoFlux;

    public double VelocityAt(double t, GridPoint line, int face) => Velocity.At(t, line.With(Direction, Axis.FaceAt(face)));

    /// <summary>True if a steady flow enters at the middle of that side.</summary>
    public bool IsInflow(bool upper)
    {
        GridPoint middle = Grid.PointAt(Grid.Axes.Select((axis, k) => axis.PointCount / 2 * Grid.Stride(k)).Sum());
        middle = middle.With(Direction, Axis.Whole.FaceAt(upper ? Axis.Whole.PointCount : 0));
        return !Velocity.DependsOnTime && Velocity.At(0, middle) * (upper ? -1 : 1) > 0;
    }

    /// <summary>
    /// The upwind site of a face, the step downwind, and the shares of the differences ahead of that site and behind it that
    /// carry its value to the face.
    /// </summary>
    public (int Site, int Step, double Ahead, double Behind) Reconstruction(int face, double velocity)
    {
        (int site, int step) = velocity >= 0 ? (face - 1, 1) : (face, -1);
        double behindGap = Axis.GapAt(face - step);
        return Scheme == AdvectionScheme.Upwind || WallAt(face) is not null ? (site, step, 0, 0)
            : Scheme == AdvectionScheme.Central || behindGap == 0 ? (site, step, 0.5, 0)
            : (site, step, 1.0 / 3, Axis.Gaps[face] / (6 * behindGap));
    }

    /// <summary>
    /// What stands at a site: a point of the line, or Dirichlet data at a position, or, with neither, 0. With no data, a
    /// ghost repeats the end's value unless the flow enters there.
    /// </summary>
    public (int? Point, Boundary? Data, double Position) Resolve(int site, double velocity)
    {
        if (Axis.IsPeriodic || Axis.IsCut(upper: site > 0) || (uint)site < Length)
            return (site, null, 0);
        (bool upper, int end) = (site > 0, site > 0 ? Length - 1 : 0);
        double gap = Axis.Gaps[upper ? Length : 0];
        if (gap > 0 && (upper ? Upper : Lower) is { } data)
            return (null, data, upper ? Axis.To + (site - Length) * gap : Axis.From + (site + 1) * gap);
        return (gap == 0 || velocity >= 0 == upper ? end : null, null, 0);
    }

    protected override void AddRow(double t, int point, int i, in GridPoint place, Bands bands)
    {
        GridPoint position = place;
        for (int face = i; face <= i + 1; face++)
        {
            if (WallAt(face) is { } wall && wall != Boundary.OneSided)
            {
                if (wall != Boundary.NoFlux)
                    bands.AddData(point, 1 / Volume(i), wall, position);
                continue;
            }

            double velocity = VelocityAt(t, position, face),
                scale = (face == i ? velocity : -velocity) / Volume(i);
            (int site, int step, double ahead, double behind) = Reconstruction(face, velocity);
            Add(site, scale * (1 - ahead + behind), velocity);
            Add(site + step, scale * ahead, velocity);
            Add(site - step, -scale * behind, velocity);
        }

        void Add(int site, double weight, double velocity)
        {
            (int? other, Boundary? data, double at) = Resolve(site, velocity);
            if (other is not null)
                bands.Add(point, i, other.Value - i, weight);
            else if (data is not null)
                bands.AddData(point, weight, data, position.With(Direction, at));
        }
    }
}
