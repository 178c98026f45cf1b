using Splitting.Kernels;

namespace Splitting.Benchmarks;

/// <summary>
/// Fused kernels on vectors far larger than the cache, beside a copy. Each counts one operation for each vector that it reads or
/// writes, so the ratio of times is the inverse of the share of the copy's bandwidth.
/// </summary>
public class Bandwidth
{
    private const int Length = 1 << 24;

    private readonly Vectors _vectors = new(Processor.Serial);
    private readonly Reductions _reductions = new(Processor.Serial, Length);
    private readonly double[] _x = Data.Random(Length, 1),
        _y = Data.Random(Length, 2),
        _z = Data.Random(Length, 3);
    private readonly double[] _u = Data.Random(Length, 4),
        _result = Data.Random(Length, 5);

    [Benchmark(Baseline = true, OperationsPerInvoke = 2)]
    public void Copy() => _x.CopyTo(_result.AsSpan());

    [Benchmark(OperationsPerInvoke = 3)]
    public void TwoVectors() => _vectors.Combine(3, _x, 5, _y, _result);

    [Benchmark(OperationsPerInvoke = 5)]
    public void FourVectors() => _vectors.Combine(3, _x, 5, _y, 7, _z, 9, _u, _result);

    [Benchmark(OperationsPerInvoke = 3)]
    public double Norm() => _reductions.WeightedNorm(_x, _y, _z, new Constant(1e-9), new Constant(1e-6), isMaximum: false);
}
