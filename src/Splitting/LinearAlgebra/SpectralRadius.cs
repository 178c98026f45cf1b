using Splitting.Persistence;

namespace Splitting.LinearAlgebra;

/// <summary>
/// Estimates the largest eigenvalue of a term's Jacobian, in magnitude, by the power method on differences of F.
/// </summary>
internal sealed class SpectralRadius(Term term)
{
    private readonly SolverContext _context = term.Context;
    private readonly double[] _direction = new double[term.Context.Dimension];

    // Estimates are made one at a time, so all of one size in a run share this scratch.
    private readonly (double[] Moved, double[] Slope) _scratch = term
        .Context.Run.Shared(term.Context.Reductions, () =>
            Tuple.Create(new double[term.Context.Dimension], new double[term.Context.Dimension])
        )
        .ToValueTuple();

    private bool _hasDirection;

    /// <summary>A number in [0, 1) that looks random and depends on nothing but its arguments.</summary>
    public static double Noise(int index, int seed)
    {
        ulong x = ((ulong)(uint)seed << 32 | (uint)index) + 0x9E3779B97F4A7C15;
        x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
        x = (x ^ x >> 27) * 0x94D049BB133111EB;
        return Math.ScaleB((x ^ x >> 31) >> 11, -53);
    }

    public void Reset() => _hasDirection = false;

    public void Persist(Archive archive)
    {
        if (_hasDirection = archive.Value(_hasDirection))
            archive.Values(_direction);
    }

    /// <summary>Stops early once two estimates agree to 1%. The last direction starts the next call.</summary>
    public double Estimate(double t, ReadOnlySpan<double> y, int iterations)
    {
        term.Evaluate(t, y, _scratch.Slope);
        double reach = 1e-8 * Math.Max(_context.Reductions.Length(y), 1e3 * Math.Max(_context.Tolerances.LeastAbsolute, 1e-140));
        double radius = 0;
        if (!_hasDirection)
            Scatter(y);
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            _context.Vectors.AddScaled(y, reach / _context.Reductions.Length(_direction), _direction, _scratch.Moved);
            term.Evaluate(t, _scratch.Moved, _direction);
            _context.Vectors.Subtract(_direction, _scratch.Slope, _direction);
            double previous = radius,
                estimate = _context.Reductions.Length(_direction) / reach;
            _hasDirection = estimate > 0 && double.IsFinite(estimate);
            if (!_hasDirection)
                break;
            radius = estimate;
            if (Math.Abs(radius - previous) <= 0.01 * radius)
                break;
        }

        return radius;
    }

    // Each component moves away from zero, to stay inside the domain of a root or a logarithm.
    private void Scatter(ReadOnlySpan<double> y)
    {
        for (int i = 0; i < y.Length; i++)
            _direction[i] = (y[i] < 0 ? -1 : 1) * (0.01 + Noise(i, 0));
    }
}
