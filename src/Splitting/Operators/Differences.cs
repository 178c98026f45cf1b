using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>Derivatives of a term along given directions at one point.</summary>
/// <remarks>
/// A Rosenbrock method is only as accurate as its Jacobian, so the differences are of second order. They are one-sided,
/// so that a concentration at zero is never made negative.
/// </remarks>
internal sealed class Differences(Term term)
{
    // The cube root of the rounding unit balances truncation against rounding.
    private const double RelativeStep = 6e-6;

    private readonly double[] _moved = new double[term.Context.Dimension],
        _far = new double[term.Context.Dimension];
    private readonly double[] _direction = new double[term.Context.Dimension],
        _change = new double[term.Context.Dimension];

    public double Time { get; private set; }

    public double[] Y { get; } = new double[term.Context.Dimension];

    public double[] Slope { get; } = new double[term.Context.Dimension];

    /// <summary>A good move for each component on its own, away from zero.</summary>
    public double[] Steps { get; } = new double[term.Context.Dimension];

    public void MoveTo(double t, ReadOnlySpan<double> y)
    {
        Time = t;
        y.CopyTo(Y);
        term.Evaluate(t, y, Slope);
        for (int j = 0; j < y.Length; j++)
        {
            // A power of two is added without rounding, so the divisor is the move that was really made.
            double size = Math.Max(RelativeStep * Math.Abs(y[j]), term.Context.Tolerances.Absolute(j));
            Steps[j] = Math.ScaleB(y[j] < 0 ? -1 : 1, Math.ILogB(size));
        }
    }

    /// <summary><c>result = scale·J·direction</c>, where <c>scale·direction</c> is no larger than <see cref="Steps"/>.</summary>
    public void Along(double scale, ReadOnlySpan<double> direction, Span<double> result)
    {
        term.Context.Vectors.AddScaled(Y, scale, direction, _moved);
        term.Evaluate(Time, _moved, result);
        term.Context.Vectors.AddScaled(Y, 2 * scale, direction, _moved);
        term.Evaluate(Time, _moved, _far);
        for (int i = 0; i < result.Length; i++)
            result[i] = 2 * (result[i] - Slope[i]) - (_far[i] - Slope[i]) / 2;
    }

    /// <summary><c>result = J·x</c>, for an x of any size. A long move rounds less, and is exact for an affine term.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        double squares = 0;
        for (int j = 0; j < x.Length; j++)
            squares += x[j] / Steps[j] * (x[j] / Steps[j]);
        double mean = term.Context.Reductions.Mean(squares);
        double scale = (mean > 0 ? 1 / Math.Sqrt(mean) : 1) / (term.Is(OperatorTraits.Affine) ? RelativeStep * RelativeStep : 1);
        Along(scale, x, result);
        term.Context.Vectors.Scale(1 / scale, result, result);
    }

    /// <summary>
    /// Tests a Jacobian along a direction in which every component moves, which shows up a wrong or missing entry.
    /// </summary>
    public bool AgreeWith(SparseRows jacobian, double relativeTolerance)
    {
        for (int j = 0; j < _direction.Length; j++)
            _direction[j] = Steps[j] * (1 + SpectralRadius.Noise(j, 3)) / 2;
        Along(1, _direction, _change);
        for (int row = 0; row < _change.Length; row++)
        {
            double sum = 0,
                size = 0,
                terms = Math.Abs(Slope[row]);
            for (int at = jacobian.Starts[row]; at < jacobian.Starts[row + 1]; at++)
            {
                (double entry, int column) = (jacobian.Values[at], jacobian.Columns[at]);
                (sum, size) = (sum + entry * _direction[column], size + Math.Abs(entry * _direction[column]));
                terms += Math.Abs(entry * Y[column]);
            }

            if (Math.Abs(_change[row] - sum) > relativeTolerance * size + 1e-13 * terms)
                return false;
        }

        return true;
    }
}
