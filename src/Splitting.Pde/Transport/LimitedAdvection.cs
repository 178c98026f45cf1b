namespace Splitting.Pde.Transport;

/// <summary>
/// Advection along one axis with Koren's limiter: a face's value departs from the upwind one by no more than the differences
/// ahead and behind, and not at all at an extremum. A point that is 0 can then only gain.
/// </summary>
internal sealed class LimitedAdvection : IStructuredOperator
{
    private readonly AdvectionRule _rule;

    public LimitedAdvection(AdvectionRule rule, int species)
    {
        Errors.RequireAtLeast(species, 1, nameof(species));
        rule.CheckCut();
        (_rule, Dimension) = (rule, CartesianGrid.StateLength(rule.Grid.PointCount, species, nameof(species)));
    }

    public int Dimension { get; }

    public string Name => nameof(Advection);

    public OperatorTraits Traits => _rule.DependsOnTime ? OperatorTraits.None : OperatorTraits.Autonomous;

    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        int n = _rule.Axis.PointCount,
            inner = _rule.Halo is null ? 0 : 2;
        dydt.Clear();
        _rule.Halo?.Begin(y, reach: 2);
        AddFluxes(t, y, inner, n - inner, dydt);
        _rule.Halo?.End();
        if (_rule.Halo is null)
            return;
        AddFluxes(t, y, 0, 1, dydt);
        AddFluxes(t, y, n - 1, n, dydt);
    }

    private void AddFluxes(double t, ReadOnlySpan<double> y, int firstFace, int lastFace, Span<double> dydt)
    {
        (int n, int stride, int points) = (_rule.Axis.PointCount, _rule.Grid.Stride(_rule.Direction), _rule.Grid.PointCount);
        for (int line = 0; line < points / n; line++)
        {
            int first = line / stride * n * stride + line % stride;
            GridPoint position = _rule.Grid.PointAt(first);
            for (int face = firstFace; face <= lastFace; face++)
            {
                double velocity = _rule.VelocityAt(t, position, face);
                for (int start = first; start < Dimension; start += points)
                {
                    double flux = Flux(t, y, start, stride, position, face, velocity);
                    if (face > 0)
                        dydt[start + (face - 1) * stride] -= flux / _rule.Volume(face - 1);
                    if (face < n)
                        dydt[start + face * stride] += flux / _rule.Volume(face);
                }
            }
        }
    }

    private double Flux(double t, ReadOnlySpan<double> y, int start, int stride, GridPoint position, int face, double velocity)
    {
        if (_rule.WallAt(face) is { } wall && wall != Boundary.OneSided)
            return face == 0 ? Given(wall, position) : -Given(wall, position.With(_rule.Direction, _rule.Axis.To));

        (int site, int step, double aheadShare, double behindShare) = _rule.Reconstruction(face, velocity);
        double upwind = ValueAt(site, y),
            ahead = ValueAt(site + step, y) - upwind,
            behind = upwind - ValueAt(site - step, y);
        if (!(ahead * behind > 0))
            return velocity * upwind;
        double departure = Math.Min(
            Math.Abs(aheadShare * ahead + behindShare * behind),
            Math.Min(Math.Abs(ahead), Math.Abs(behind))
        );
        return velocity * (upwind + Math.CopySign(departure, ahead));

        double ValueAt(int at, ReadOnlySpan<double> values)
        {
            int n = _rule.Axis.PointCount;
            if ((uint)at < n)
                return values[start + at * stride];
            if (_rule.Axis.IsCut(upper: at > 0))
                return _rule.Halo!.Ghosts(upper: at > 0, start / _rule.Grid.PointCount)[
                    (at > 0 ? at - n : at + 2) * stride + start % stride
                ];
            (int? point, Boundary? data, double x) = _rule.Resolve(at, velocity);
            return point is { } i ? values[start + (i + 2 * n) % n * stride]
                : data is null ? 0
                : Given(data, position.With(_rule.Direction, x));
        }

        double Given(Boundary boundary, GridPoint at) => boundary.ValueOf(start / _rule.Grid.PointCount, t, at);
    }
}
