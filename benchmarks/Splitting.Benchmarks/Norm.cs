using Splitting.Kernels;

namespace Splitting.Benchmarks;

/// <summary>The weighted root mean square behind every accept-or-reject decision.</summary>
public class Norm
{
    private const int Length = 3003;

    private readonly Reductions _reductions = new(Processor.Serial, Length);
    private readonly double[] _error = Data.Random(Length, 1),
        _before = Data.Random(Length, 2),
        _after = Data.Random(Length, 3);
    private readonly double[] _result = [0];

    [GlobalSetup]
    public void Check() => Data.RequireAgreement(Scalar, Kernel, _result);

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        (double[] error, double[] before, double[] after, double sum) = (_error, _before, _after, 0);
        for (int i = 0; i < error.Length; i++)
        {
            double ratio = error[i] / (1e-9 + 1e-6 * double.MaxNative(Math.Abs(before[i]), Math.Abs(after[i])));
            sum += ratio * ratio;
        }

        _result[0] = Math.Sqrt(sum / Length);
    }

    [Benchmark]
    public void Kernel() =>
        _result[0] = _reductions.WeightedNorm<Constant>(_error, _before, _after, new(1e-9), new(1e-6), isMaximum: false);
}
