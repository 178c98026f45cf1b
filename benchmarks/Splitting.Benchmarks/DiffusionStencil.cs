using Splitting.Pde;

namespace Splitting.Benchmarks;

/// <summary>The five-point Laplacian with mirrored ends on 128 × 128 points.</summary>
public class DiffusionStencil
{
    private const int N = 128;

    private readonly Diffusion _diffusion = new(new CartesianGrid(Axis.Uniform(0, N - 1, N), Axis.Uniform(0, N - 1, N)), 0.3);
    private readonly double[] _u = Data.Random(N * N, 1),
        _result = new double[N * N];

    [GlobalSetup]
    public void Check() => Data.RequireAgreement(Scalar, Kernel, _result);

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        (double[] u, double[] result) = (_u, _result);
        for (int j = 0; j < N; j++)
        {
            int row = j * N,
                below = j > 0 ? row - N : N,
                above = j < N - 1 ? row + N : row - N;
            for (int i = 0; i < N; i++)
            {
                double sides = u[row + (i > 0 ? i - 1 : 1)] + u[row + (i < N - 1 ? i + 1 : N - 2)];
                result[row + i] = 0.3 * (sides + u[below + i] + u[above + i] - 4 * u[row + i]);
            }
        }
    }

    [Benchmark]
    public void Kernel() => _diffusion.Evaluate(0, _u, _result);
}
