using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>A coefficient on the lines along one axis. A steady function is sampled once, and one line is kept if all agree.</summary>
internal sealed class SampledCoefficient
{
    private readonly Coefficient _source;
    private readonly double[]? _values;

    public SampledCoefficient(Coefficient source, CartesianGrid grid, int direction)
    {
        (_source, IsSameOnAllLines) = (source, source.IsConstant || grid.Axes.Count == 1);
        if (source.IsConstant || source.DependsOnTime)
            return;
        double[] values = GC.AllocateUninitializedArray<double>(grid.PointCount);
        source.Sample(0, grid, values);
        (int length, int stride) = (grid.Axes[direction].PointCount, grid.Stride(direction));
        IsSameOnAllLines = values.AsSpan(length * stride).SequenceEqual(values.AsSpan(..^(length * stride)));
        for (int i = 0; i < length && IsSameOnAllLines; i++)
            IsSameOnAllLines = values.AsSpan(i * stride + 1, stride - 1).SequenceEqual(values.AsSpan(i * stride, stride - 1));
        _values = IsSameOnAllLines ? [.. Enumerable.Range(0, length).Select(i => values[i * stride])] : values;
    }

    public bool DependsOnTime => _source.DependsOnTime;

    /// <summary>False if it depends on time.</summary>
    public bool IsPositiveSomewhere => _values?.Any(value => value > 0) ?? (_source.IsConstant && _source.At(0, default) > 0);

    public bool IsSameOnAllLines { get; }

    /// <summary>The value at a point, the i-th of its line.</summary>
    [MethodImpl(Jit.Inline)]
    public double At(double t, int point, int i, in GridPoint position) =>
        _values is null ? _source.At(t, position) : _values[IsSameOnAllLines ? i : point];
}
