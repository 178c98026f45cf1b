using Splitting.Kernels;
using Splitting.Methods;
using Splitting.Pde;

namespace Splitting.Benchmarks;

/// <summary>
/// One LU sweep on four Radau nodes, for diffusion along one axis of 128 × 128 points and an explicit decay. Both sides use
/// the same solves and evaluations, so the difference is in the sums over the nodes.
/// </summary>
public class SdcSweeps
{
    private const int Nodes = 4;
    private const double H = 0.01;

    private readonly double[] _start = Data.Random(128 * 128, 1),
        _result = new double[128 * 128];
    private SdcStepper _stepper;
    private double[][] _rhs,
        _q,
        _d,
        _e;

    [GlobalSetup]
    public void Prepare()
    {
        ISplitOperator[] terms =
        [
            new Diffusion(new CartesianGrid(Axis.Uniform(0, 1, 128), Axis.Uniform(0, 1, 128)), 1).ByAxis()[1],
            SplitOperator
                .Create(_start.Length, (_, y, dydt) => System.Numerics.Tensors.TensorPrimitives.Negate(y, dydt))
                .AsExplicit(),
        ];
        StepperContext context = Analysis.Standalone.Context(terms, 1e-6, 1e-6, Processor.Serial);
        Quadrature rule = Quadrature.RadauRight(Nodes);
        _stepper = new SdcStepper(new SpectralDeferredCorrection { Quadrature = rule, Corrections = 0 }, context);
        (_rhs, _q, _d) = (context.NewVectors(Nodes), rule.FromStart, SweepMatrices.Implicit(rule, SdcSweep.Lu)[0].ToRowArrays());
        _e = [.. _q.Select((row, k) => row.Select((_, j) => SweepMatrices.Explicit(rule, k, j)).ToArray())];
        Data.RequireAgreement(() => FromStarter(Scalar), () => FromStarter(Kernel), _result);
    }

    [Benchmark(Baseline = true)]
    public void Scalar()
    {
        Collocation nodes = _stepper.Nodes;
        for (int k = 0; k < Nodes; k++)
        {
            _start.CopyTo(_rhs[k], 0);
            for (int j = 0; j < Nodes; j++)
                Add(_rhs[k], _q[k][j] - _d[k][j], nodes.Slope(j, 0), _q[k][j] - _e[k][j], nodes.Slope(j, 1));
        }

        for (int k = 0; k < Nodes; k++)
        {
            for (int j = 0; j < k; j++)
                Add(_rhs[k], _d[k][j], nodes.Slope(j, 0), _e[k][j], nodes.Slope(j, 1));
            _stepper.Split.Solver(k, 0).TrySolve(nodes.TimeOf(k), H * _d[k][k], _rhs[k], nodes.Values[k]);
            nodes.TryEvaluate(k);
        }
    }

    [Benchmark]
    public void Kernel() => _stepper.Sweeper.Sweep(0);

    private static void Add(double[] sum, double a, double[] x, double b, double[] y)
    {
        for (int i = 0; i < sum.Length; i++)
            sum[i] += H * (a * x[i] + b * y[i]);
    }

    private void FromStarter(Action sweep)
    {
        _stepper.TryStep(0, H, _start, _result);
        sweep();
        _stepper.Nodes.Values[^1].CopyTo(_result, 0);
    }
}
