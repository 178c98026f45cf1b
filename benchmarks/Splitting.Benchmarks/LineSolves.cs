using Splitting.Kernels;
using Splitting.Pde;
using Splitting.Pde.Transport;

namespace Splitting.Benchmarks;

/// <summary>Tridiagonal solves along every line of 128 × 128 points. Both sides have their factors ready.</summary>
public class LineSolves
{
    private const int N = 128;
    private const double Gamma = 0.7;

    private readonly double[] _b = Data.Random(N * N, 1),
        _x = new double[N * N];
    private readonly double[] _pivot = new double[N],
        _down = new double[N],
        _up = new double[N];
    private LineSolver _solver;

    [Params('x', 'y')]
    public char Along { get; set; }

    [GlobalSetup]
    public void Factor()
    {
        var grid = new CartesianGrid(Axis.Interior(0, N + 1, N), Axis.Interior(0, N + 1, N));
        _solver = new LineSolver([new AxisStencil(new AxisSetup(grid, Along - 'x', Constant: 1))], Processor.Serial);
        _solver.TryFactor(Gamma);
        for (int i = 0; i < N; i++)
        {
            _pivot[i] = 1 / (1 + 2 * Gamma - (i > 0 ? Gamma * _up[i - 1] : 0));
            _down[i] = _up[i] = Gamma * _pivot[i];
        }

        Data.RequireAgreement(Scalar, Kernel, _x);
    }

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        (double[] b, double[] x, double[] pivot, double[] down, double[] up) = (_b, _x, _pivot, _down, _up);
        (int stride, int apart) = Along == 'x' ? (1, N) : (N, 1);
        for (int first = 0; first < N * apart; first += apart)
        {
            double carry = 0;
            for (int i = 0; i < N; i++)
                x[first + i * stride] = carry = pivot[i] * b[first + i * stride] + down[i] * carry;
            for (int i = N - 2; i >= 0; i--)
                x[first + i * stride] = carry = x[first + i * stride] + up[i] * carry;
        }
    }

    [Benchmark]
    public void Kernel() => _solver.Solve(_b, _x);
}
