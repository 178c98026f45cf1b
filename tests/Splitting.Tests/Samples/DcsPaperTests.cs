using Splitting.Problems;

namespace Splitting.Tests.Samples;

/// <summary>Duarte and Emmett's experiments on the BZ pulse, with their sub-solvers.</summary>
public class DcsPaperTests
{
    private static readonly BzPulse Bz = new(1001);

    [Fact]
    public void The_pulse_is_that_of_an_independent_solution() =>
        Bz
            .Start.Chunk(1001)
            .Select(species => species.Max())
            .Zip([69.08895, 0.8617274, 0.1819418], (a, b) => a / b)
            .ShouldBeNear([1, 1, 1], 1e-6);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Each_sweep_gains_one_order_up_to_five(int propagatorOrder)
    {
        var plain = new DeferredCorrectionSplitting
        {
            Propagator = propagatorOrder == 1 ? BzPulse.Lie : new Strang(),
            Filtered = false,
        };

        double[] local =
        [
            .. Sweeps(plain, 2e-5).Zip(Sweeps(plain, 1e-5), (coarse, fine) => Math.Log2(coarse.Error / fine.Error)),
        ];

        local.ShouldBeNear(Enumerable.Range(propagatorOrder + 1, 6 - propagatorOrder).Select(order => (double)order), 0.15);
    }

    [Theory]
    [InlineData(false, 4e-5)]
    [InlineData(true, 4e-5)]
    [InlineData(true, 1.6e-4)]
    public void The_estimate_is_within_a_factor_2_of_the_true_error_at_moderate_steps(bool filtered, double h)
    {
        foreach (IMethod propagator in new[] { BzPulse.Lie, new Strang() })
        {
            Sweeps(new() { Propagator = propagator, Filtered = filtered }, h)
                .Select(sweep => sweep.Estimate / sweep.Error)
                .Should()
                .OnlyContain(ratio => ratio > 0.5 && ratio < 2);
        }
    }

    [Fact]
    public void The_hybrid_scheme_converges_to_the_fourth_order_solution()
    {
        const double Duration = 0.002;
        double[] fourth = Bz.Reference(Bz.FourthOrder, Duration);

        double[] errors =
        [
            .. new[] { 25, 50, 100 }.Select(steps =>
                BzPulse.Error(
                    Bz.Hybrid.Solve(
                        new DeferredCorrectionSplitting(),
                        Bz.Start,
                        0,
                        Duration,
                        Numbers.Tolerance(1e-10) with
                        {
                            Steps = steps,
                        }
                    ).FinalState,
                    fourth
                )
            ),
        ];

        BzPulse.Error(Bz.Reference(Bz.SecondOrder, Duration, 1e-8), fourth).Should().BeGreaterThan(1e-5);
        errors.Should().BeInDescendingOrder();
        errors[^1].Should().BeLessThan(1e-10);
    }

    private static IEnumerable<(double Error, double Estimate)> Sweeps(DeferredCorrectionSplitting method, double h)
    {
        double[] truth = Bz.Reference(Bz.SecondOrder, h, 1e-14);
        return DcsIterate
            .Trace(Bz.AsInThePaper, method, Bz.Start, 0, h, BzPulse.Measure)
            .Select(sweep => (BzPulse.Error(sweep.Nodes[^1], truth), sweep.EstimatedError));
    }
}
