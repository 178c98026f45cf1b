using Splitting.Pde;

namespace Splitting.Tests.Methods;

public class KinkTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Collocation_sees_a_kink_wherever_it_falls_in_a_step(bool splits)
    {
        IMethod method = splits ? new DeferredCorrectionSplitting() : new SpectralDeferredCorrection();
        var options = new SolveOptions { RelativeTolerance = 1e-9, InitialStep = 1 };

        // The estimate may be 30 times the tolerance, for an end that is of higher order only if F is smooth.
        foreach (double kink in Enumerable.Range(1, 99).Select(k => k / 100.0))
        {
            var problem = new SplitProblem(SplitOperator.Create(1, (t, _, dydt) => dydt[0] = Math.Abs(t - kink)));
            problem
                .Solve(method, [1], 0, 1, options)
                .FinalState[0]
                .Should()
                .BeApproximately(1.5 - kink + kink * kink, 100 * (1e-9 + 1.5e-9), $"the kink is at {kink}");
        }
    }

    [Fact]
    public void The_default_for_terms_along_axes_sees_a_kink_in_a_rate()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 4), Axis.Uniform(0, 1, 4));

        foreach (double kink in Enumerable.Range(1, 19).Select(k => k / 20.0))
        {
            var problem = new SplitProblem(
                new AxisTerm(grid, 0, a: 1, g: Coefficient.Of((t, _) => Math.Abs(t - kink))),
                new AxisTerm(grid, 1, a: 1)
            );
            problem
                .Solve(grid.CreateState(_ => 1), 0, 1, new() { InitialStep = 1 })
                .FinalState[0]
                .Should()
                .BeApproximately(1.5 - kink + kink * kink, 1e-4);
        }
    }
}
