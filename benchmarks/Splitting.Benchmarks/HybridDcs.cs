using Splitting.Problems;

namespace Splitting.Benchmarks;

/// <summary>The fourth-order solution of the BZ pulse by DC–S, with and without second-order diffusion as the stand-in.</summary>
public class HybridDcs
{
    private const double Duration = 0.01;

    private readonly BzPulse _bz = new(1001);

    [GlobalSetup]
    public void Check()
    {
        double[] truth = _bz.Reference(_bz.FourthOrder, Duration, 1e-9);
        if (!(BzPulse.Error(Hybrid(), truth) < 2 * BzPulse.Error(FourthOrderThroughout(), truth)))
            throw new InvalidOperationException("The hybrid scheme is less accurate, so the times cannot be compared.");
    }

    [Benchmark(Baseline = true)]
    public double[] FourthOrderThroughout() => Solve(_bz.FourthOrder);

    [Benchmark]
    public double[] Hybrid() => Solve(_bz.Hybrid);

    private double[] Solve(SplitProblem problem) =>
        problem
            .Solve(
                new DeferredCorrectionSplitting(),
                _bz.Start,
                0,
                Duration,
                new()
                {
                    RelativeTolerance = 1e-7,
                    AbsoluteTolerance = 1e-10,
                    MaxThreads = 1,
                }
            )
            .FinalState;
}
