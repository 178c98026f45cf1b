namespace Splitting.Pde.Transport;

/// <summary>
/// One species' diffusion along one axis, as <c>Lower·(below − u) + Upper·(above − u)</c> with zero beyond the ends,
/// plus boundary data. Each point owns the volume out to the midpoints beside it, or out to a wall that has a flux.
/// </summary>
internal sealed class AxisStencil
{
    private readonly Axis _axis;

    public AxisStencil(AxisSetup setup)
    {
        (Setup, _axis, Stride) = (setup, setup.Grid.Axes[setup.Direction], setup.Grid.Stride(setup.Direction));
        int count = IsField ? setup.Grid.PointCount : Length;
        (Lower, Upper) = (new double[count], new double[count]);
        for (int k = 0; k < count; k++)
        {
            int point = IsField ? k : k * Stride,
                i = setup.Grid.IndexAlong(setup.Direction, point);
            (Lower[k], Upper[k]) = (Conductance(point, i) / Volume(i), Conductance(point, i + 1) / Volume(i));
            Radius = Math.Max(Radius, 2 * (Lower[k] + Upper[k]));
            LeastDiagonal = Math.Min(LeastDiagonal, Lower[k] + Upper[k]);
        }

        Sources = IsPeriodic ? [] : [.. new[] { SourceAt(face: 0), SourceAt(face: Length) }.Where(source => !source.IsZero)];
        DependsOnTime = Sources.Any(source => source.DependsOnTime);

        // Solvers are chosen by these, and all ranks must choose alike.
        if (setup.Grid.Ranks?.Plain is { } all)
            (Radius, DependsOnTime) = (all.Max(Radius), all.Any(DependsOnTime));
    }

    public AxisSetup Setup { get; }

    public Axis Axis => _axis;

    /// <summary>The points on one line.</summary>
    public int Length => _axis.PointCount;

    public int Stride { get; }

    public bool IsPeriodic => _axis.IsPeriodic;

    /// <summary>True if there are coefficients for every point of the grid; otherwise all lines share those of one.</summary>
    public bool IsField => Setup.Field is not null;

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Gershgorin's bound on the eigenvalues, which are real and not positive.</summary>
    public double Radius { get; }

    public double LeastDiagonal { get; } = double.PositiveInfinity;

    public BoundarySource[] Sources { get; }

    public bool DependsOnTime { get; }

    /// <summary>The diagonal of the negated matrix.</summary>
    public double DiagonalAt(int point) => Lower[IndexOf(point)] + Upper[IndexOf(point)];

    /// <summary>The matrix, for a species whose first component is <paramref name="origin"/>.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries(int origin)
    {
        for (int point = 0; point < Setup.Grid.PointCount && Radius > 0; point++)
        {
            (int i, int row) = (point / Stride % Length, origin + point);
            (double lower, double upper) = (Lower[IndexOf(point)], Upper[IndexOf(point)]);
            yield return (row, row, -lower - upper);
            if (i > 0 || IsPeriodic)
                yield return (row, row + (i > 0 ? -1 : Length - 1) * Stride, lower);
            if (i < Length - 1 || IsPeriodic)
                yield return (row, row + (i < Length - 1 ? 1 : 1 - Length) * Stride, upper);
        }
    }

    /// <summary>Face i lies below point i. Null for a face between two points. At a cut the value is 0, until the ghosts are added.</summary>
    public Boundary? BoundaryAt(int face) =>
        IsPeriodic || (face > 0 && face < Length) ? null
        : _axis.IsCut(upper: face > 0) ? Boundary.Dirichlet(0)
        : (face == 0 ? Setup.Lower : Setup.Upper) ?? (_axis.Gaps[face] == 0 ? Boundary.NoFlux : Boundary.Dirichlet(0));

    public double Volume(int i) => Reach(i) + Reach(i + 1);

    public int IndexOf(int point) => IsField ? point : point / Stride % Length;

    private double Reach(int face) =>
        BoundaryAt(face) is { Transfer: not double.PositiveInfinity } ? _axis.Gaps[face] : _axis.Gaps[face] / 2;

    /// <summary>The flux through a face for each unit of difference across it.</summary>
    private double Conductance(int point, int face)
    {
        double transfer = BoundaryAt(face)?.Transfer ?? double.PositiveInfinity,
            gap = _axis.Gaps[face];
        if (double.IsNaN(transfer))
            return 0;
        if (gap == 0)
            return transfer;

        double inside = Coefficient(Setup.Grid.PointAt(point).With(Setup.Direction, _axis.FaceAt(face))) / gap;

        // Robin's transfer and the diffusion across the gap to the wall are resistances in series.
        return double.IsPositiveInfinity(transfer) ? inside : 1 / (1 / transfer + 1 / inside);
    }

    private double Coefficient(GridPoint position)
    {
        double value = Setup.Field?.Invoke(position) ?? Setup.Constant;
        return value >= 0 && double.IsFinite(value)
            ? value
            : throw Errors.OutOfRange("coefficient", $"coefficient is {value} at {position}; give finite values of 0 or more.");
    }

    private BoundarySource SourceAt(int face)
    {
        Boundary boundary = BoundaryAt(face)!;
        int i = Math.Min(face, Length - 1),
            lines = Setup.Grid.PointCount / Length;
        int[] points = [.. Enumerable.Range(0, lines).Select(line => (line / Stride * Length + i) * Stride + line % Stride)];
        return new BoundarySource(
            boundary,
            points,
            Array.ConvertAll(points, p => Setup.Grid.PointAt(p).With(Setup.Direction, face == 0 ? _axis.From : _axis.To)),
            Array.ConvertAll(points, p => (double.IsNaN(boundary.Transfer) ? 1 : Conductance(p, face)) / Volume(i))
        );
    }
}
