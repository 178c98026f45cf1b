using Splitting.Kernels;

namespace Splitting.Benchmarks;

/// <summary>Four vectors combined in one pass.</summary>
public class LinearCombination
{
    private const int Length = 3003;

    private readonly Vectors _vectors = new(Processor.Serial);
    private readonly double[] _x = Data.Random(Length, 1),
        _y = Data.Random(Length, 2),
        _z = Data.Random(Length, 3);
    private readonly double[] _u = Data.Random(Length, 4),
        _result = new double[Length];

    [GlobalSetup]
    public void Check() => Data.RequireAgreement(Scalar, Kernel, _result);

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        (double[] x, double[] y, double[] z, double[] u, double[] result) = (_x, _y, _z, _u, _result);
        for (int i = 0; i < result.Length; i++)
            result[i] = 3 * x[i] + 5 * y[i] + 7 * z[i] + 9 * u[i];
    }

    [Benchmark]
    public void Kernel() => _vectors.Combine(3, _x, 5, _y, 7, _z, 9, _u, _result);
}
