using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>The rows of <c>A·uₓₓ + B·uₓ + C·u + G</c>.</summary>
internal sealed record AxisRule : LineRule
{
    private readonly SampledCoefficient _a,
        _b,
        _c;
    private readonly Boundary? _source;

    public AxisRule(CartesianGrid grid, int direction, Coefficient a, Coefficient b, Coefficient c, Coefficient g)
        : base(grid, direction) =>
        (_a, _b, _c, _source) = (
            new(a, grid, direction),
            new(b, grid, direction),
            new(c, grid, direction),
            g.IsZero ? null : Boundary.Source(g)
        );

    public override bool MatrixDependsOnTime => _a.DependsOnTime || _b.DependsOnTime || _c.DependsOnTime;

    public override bool DependsOnTime => base.DependsOnTime || _source?.DependsOnTime == true;

    public override bool IsSameOnAllLines => _a.IsSameOnAllLines && _b.IsSameOnAllLines && _c.IsSameOnAllLines;

    /// <summary>Steady coefficients are checked as they are sampled.</summary>
    public override bool IsChecked => true;

    public override bool Diffuses => _a.IsPositiveSomewhere;

    protected override bool HasSource => _source is not null;

    [MethodImpl(Jit.Hot)]
    protected override void AddRow(double t, int point, int i, in GridPoint position, Bands bands)
    {
        (double a, double b, double c) = (
            _a.At(t, point, i, position),
            _b.At(t, point, i, position),
            _c.At(t, point, i, position)
        );
        (double below, double above) = (Axis.Gaps[i], Axis.Gaps[i + 1]);
        if (_source is not null)
            bands.AddData(point, 1, _source, position);
        if (i == 0 || i == Axis.PointCount - 1)
        {
            bands.Add(point, i, 0, c);
            AddEnd(a, b, point, i, position, bands);
            return;
        }

        (double lower, double upper) = Central(a, b, below, above);
        bands.SetRow(point, i, lower, c - lower - upper, upper);
    }

    [MethodImpl(Jit.Inline)]
    private static (double Lower, double Upper) Central(double a, double b, double below, double above) =>
        ((2 * a - b * above) / (below * (below + above)), (2 * a + b * below) / (above * (below + above)));

    private void AddEnd(double a, double b, int point, int i, GridPoint position, Bands bands)
    {
        (double below, double above) = (Axis.Gaps[i], Axis.Gaps[i + 1]);
        if (below > 0 && above > 0)
        {
            (double lower, double upper) = Central(a, b, below, above);
            Neighbour(-1, lower);
            Neighbour(1, upper);
            return;
        }

        // At an end that is a point, distances are measured inward, where the first derivative has this coefficient.
        (int inward, Boundary end) = below == 0 ? (1, Lower ?? Boundary.NoFlux) : (-1, Upper ?? Boundary.NoFlux);
        (double near, double drift) = (below + above, inward * b);
        if (end == Boundary.ZeroCurvature)
        {
            Neighbour(inward, drift / near);
        }
        else if (end == Boundary.OneSided || (end == Boundary.NoFlux && a == 0 && drift > 0))
        {
            // Where a vanishes and the values drift out, no flux holds by itself and the equation alone decides.
            double far = near + Axis.Gaps[inward > 0 ? i + 2 : i - 1];
            Neighbour(inward, (drift * far - 2 * a) / (near * (far - near)));
            Neighbour(2 * inward, (2 * a - drift * near) / (far * (far - near)));
        }
        else
        {
            // The inflow fixes the slope, and with it a mirror point. Where a is 0 a flux says nothing of the slope.
            double perInflow = 2 / near - (a == 0 ? 0 : drift / a),
                transfer = double.IsNaN(end.Transfer) ? 0 : end.Transfer;
            Neighbour(inward, 2 * a / (near * near));
            bands.Add(point, i, 0, -perInflow * transfer);
            if (end != Boundary.NoFlux)
                bands.AddData(point, perInflow * (double.IsNaN(end.Transfer) ? 1 : transfer), end, position);
        }

        // Each weight multiplies a difference from the point's own value.
        void Neighbour(int offset, double weight)
        {
            bands.Add(point, i, 0, -weight);
            if (Axis.IsPeriodic || Axis.IsCut(upper: offset > 0) || (uint)(i + offset) < Axis.PointCount)
                bands.Add(point, i, offset, weight);
            else if ((offset < 0 ? Lower : Upper) is { } data)
                bands.AddData(point, weight, data, position.With(Direction, offset < 0 ? Axis.From : Axis.To));
        }
    }
}
