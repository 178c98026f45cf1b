namespace Splitting.Pde.Transport;

/// <summary>The rows of <c>A·uₓₓ + B·uₓ + C·u + G</c>.</summary>
internal sealed record AxisRule(CartesianGrid Grid, int Direction, Coefficient A, Coefficient B, Coefficient C, Coefficient G)
    : LineRule(Grid, Direction)
{
    private readonly Boundary _source = Boundary.Source(G);

    public override bool MatrixDependsOnTime => A.DependsOnTime || B.DependsOnTime || C.DependsOnTime;

    public override bool DependsOnTime => base.DependsOnTime || G.DependsOnTime;

    protected override void AddRow(double t, int point, int i, GridPoint position, Bands bands)
    {
        (double a, double b, double below, double above) = (A.At(t, position), B.At(t, position), Axis.Gaps[i], Axis.Gaps[i + 1]);
        bands.Add(point, i, 0, C.At(t, position));
        if (!G.IsZero)
            bands.AddData(point, 1, _source, position);
        if (below > 0 && above > 0)
        {
            Neighbour(-1, (2 * a - b * above) / (below * (below + above)));
            Neighbour(1, (2 * a + b * below) / (above * (below + above)));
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
            if (Axis.IsPeriodic || (uint)(i + offset) < Axis.PointCount)
                bands.Add(point, i, offset, weight);
            else if ((offset < 0 ? Lower : Upper) is { } data)
                bands.AddData(point, weight, data, position.With(Direction, offset < 0 ? Axis.From : Axis.To));
        }
    }
}
