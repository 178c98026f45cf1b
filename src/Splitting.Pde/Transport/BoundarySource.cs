namespace Splitting.Pde.Transport;

/// <summary>What the data on one side add to the rates of the points beside it.</summary>
internal sealed class BoundarySource
{
    private readonly Boundary _boundary;
    private readonly int[] _points;
    private readonly GridPoint[] _positions;

    // Steady data are multiplied in once.
    private readonly double[] _weights;

    public BoundarySource(Boundary boundary, int[] points, GridPoint[] positions, double[] weights)
    {
        (_boundary, _points, _positions, _weights) = (boundary, points, positions, weights);
        for (int k = 0; k < points.Length && !DependsOnTime; k++)
        {
            double value = boundary.Value(0, positions[k]);
            if (!double.IsFinite(value))
                throw Errors.OutOfRange(nameof(boundary), $"boundary is {value} at {positions[k]}; give finite values.");
            weights[k] *= value;
        }
    }

    public bool DependsOnTime => _boundary.DependsOnTime;

    public bool IsZero => !_weights.AsSpan().ContainsAnyExcept(0);

    public void AddTo(double t, Span<double> rates)
    {
        for (int k = 0; k < _points.Length; k++)
            rates[_points[k]] += DependsOnTime ? _weights[k] * _boundary.Value(t, _positions[k]) : _weights[k];
    }
}
