using Splitting.Persistence;
using Splitting.Quadratures;

namespace Splitting.Integration;

/// <summary>
/// The last few states, and the polynomial through them and the end of a step. It uses no slopes, in which a stiff term would
/// magnify the states' errors.
/// </summary>
internal sealed class StateTrail(StepperContext context)
{
    /// <summary>The number of states kept, which is the polynomial's degree.</summary>
    public const int Capacity = 5;

    // Oldest first. The last time and weight are those of the end of the step.
    private readonly double[][] _states = context.NewVectors(Capacity);
    private readonly double[] _times = new double[Capacity + 1],
        _weights = new double[Capacity + 1],
        _others = new double[Capacity + 1];
    private int _count;

    public bool IsEmpty => _count == 0;

    public bool IsFull => _count == Capacity;

    public double LastTime => _times[_count - 1];

    public void Clear() => _count = 0;

    public void Add(double t, ReadOnlySpan<double> y)
    {
        if (IsFull)
        {
            double[] oldest = _states[0];
            Array.Copy(_states, 1, _states, 0, --_count);
            Array.Copy(_times, 1, _times, 0, _count);
            _states[_count] = oldest;
        }

        y.CopyTo(_states[_count]);
        _times[_count++] = t;
    }

    /// <summary>How much the oldest state matters in the middle of the last gap, where 1 is the tolerance.</summary>
    public double Error(double end, ReadOnlySpan<double> next, ReadOnlySpan<double> y, Span<double> scratch)
    {
        double middle = (LastTime + (_times[^1] = end)) / 2;
        LagrangeBasis.Weigh(_times, middle, _weights);
        LagrangeBasis.Weigh(_times.AsSpan(1), middle, _others.AsSpan(1));
        for (int j = 1; j <= Capacity; j++)
            _weights[j] -= _others[j];
        context.Vectors.AddStages(_weights[^1], next, 1, _weights.AsSpan(0, Capacity), _states, scratch);
        return context.Tolerances.Norm(scratch, y, next);
    }

    public void Interpolate(double t, double end, ReadOnlySpan<double> next, Span<double> y)
    {
        _times[^1] = end;
        LagrangeBasis.Weigh(_times, t, _weights);
        context.Vectors.AddStages(_weights[^1], next, 1, _weights.AsSpan(0, Capacity), _states, y);
    }

    public void Persist(Archive archive)
    {
        _count = archive.Value(_count, 0, Capacity);
        archive.Values(_times.AsSpan(0, _count));
        for (int j = 0; j < _count; j++)
            archive.Values(_states[j]);
    }
}
