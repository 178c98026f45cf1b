using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Persistence;

namespace Splitting.Methods;

/// <summary>
/// The changes of the state over the last few steps, and the polynomials through them. Changes round less than states do, and a
/// step leaves the old ones alone, so a few numbers are enough to take it back.
/// </summary>
internal sealed class Increments(StepperContext context, int capacity)
{
    public const int Most = 5;

    // The count, the place of the newest in the ring, and then the sizes of the steps, newest first.
    private readonly double[] _ledger = new double[2 + capacity + 1];

    // The odd line keeps the vectors of a grid with 2ⁿ points from sharing the sets of the cache.
    private readonly int _pitch = AlignedArray.Rounded(context.Dimension) + 72;
    private readonly AlignedArray _ring = new(Sizes.Of(capacity + 1, AlignedArray.Rounded(context.Dimension) + 72L));
    private readonly (int Start, double Value, double Slope)[] _weights = new (int, double, double)[capacity];

    /// <summary>All that changes when a step is added.</summary>
    public Span<double> Ledger => _ledger;

    public int Count => (int)_ledger[0];

    /// <summary>Where the next step's change goes, before <see cref="Add"/>.</summary>
    public Span<double> Spare => Change(capacity);

    public Span<double> Change(int age) => _ring.Span.Slice(StartOf(age), context.Dimension);

    public double Size(int age) => _ledger[2 + age];

    [MethodImpl(Jit.Hot)]
    public void Add(double h)
    {
        _ledger.AsSpan(2..^1).CopyTo(_ledger.AsSpan(3));
        (_ledger[0], _ledger[1], _ledger[2]) = (Math.Min(Count + 1, capacity), (_ledger[1] + capacity) % (capacity + 1), h);
    }

    public void Forget() => _ledger[0] = 0;

    /// <summary><c>Σ h/(t + h − tⱼ)</c> over the last few times, or only the last of its terms.</summary>
    [MethodImpl(Jit.Hot)]
    public (double Sum, double Last) Harmonic(double h, int times)
    {
        (double sum, double distance) = (1, h);
        for (int j = 1; j < times; j++)
            sum += h / (distance += Size(j - 1));
        return (sum, h / distance);
    }

    /// <summary>The polynomial of this degree through the last states, at h after the last, and <paramref name="scale"/> times its slope.</summary>
    [MethodImpl(Jit.Hot)]
    public void Predict(int degree, double h, ReadOnlySpan<double> y, double scale, Span<double> value, Span<double> slope)
    {
        Weigh(degree, h, 1, scale);
        context.Vectors.AddFromPool(y, _weights.AsSpan(0, degree), _ring, value, slope);
    }

    /// <summary><c>result = x + scale·(P(h) − P(0))</c> for that polynomial P.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddChange(int degree, double h, ReadOnlySpan<double> x, double scale, Span<double> result)
    {
        Weigh(degree, h, scale, 0);
        context.Vectors.AddFromPool(x, _weights.AsSpan(0, degree), _ring, result, []);
    }

    public void Persist(Archive archive)
    {
        archive.Values(_ledger);
        if (!(_ledger[0] >= 0 && _ledger[0] <= capacity && _ledger[1] >= 0 && _ledger[1] <= capacity))
            throw BlockStream.Damaged("a count is out of range");
        for (int age = 0; age < Count; age++)
            archive.Values(Change(age));
    }

    private int StartOf(int age) => ((int)_ledger[1] + age) % (capacity + 1) * _pitch;

    // State j is the last one less the first j changes, so a change's weight is minus the sum of the older Lagrange polynomials.
    [MethodImpl(Jit.Hot)]
    private void Weigh(int degree, double h, double valueScale, double slopeScale)
    {
        Span<double> ago = stackalloc double[Most + 2];
        for (int j = 1; j <= degree; j++)
            ago[j] = ago[j - 1] + Size(j - 1);
        (double values, double slopes) = (0, 0);
        for (int j = degree; j >= 1; j--)
        {
            (double value, double slope) = (1, 0);
            for (int k = 0; k <= degree; k++)
            {
                double inverse = k == j ? 0 : 1 / (ago[k] - ago[j]);
                if (k != j)
                    (value, slope) = (value * ((h + ago[k]) * inverse), slope * ((h + ago[k]) * inverse) + value * inverse);
            }

            _weights[j - 1] = (StartOf(j - 1), valueScale * (values -= value), slopeScale * (slopes -= slope));
        }
    }
}
