using Splitting.Problems;

namespace Splitting.Tests.Methods;

/// <summary>Verwer and Sportisse's results for steps far longer than the fast time scale.</summary>
public class StiffLimitTests
{
    private static readonly StiffLinearExample One = StiffLinearExample.One(),
        Two = StiffLinearExample.Two();

    // The errors at h = 0.1, 0.01 and 0.001 are from an independent implementation.
    [Theory]
    [InlineData("AB", new[] { 9.54e-2, 9.68e-3, 9.20e-4 }, new[] { 1950, 199, 19.0 })]
    [InlineData("BA", new[] { 1.26e-2, 1.36e-3, 1.50e-4 }, new[] { 1.0, 1, 1 })]
    [InlineData("ABA", new[] { 2.09e-2, 2.11e-3, 2.24e-4 }, new[] { 1.0, 1, 1 })]
    [InlineData("BAB", new[] { 5.32e-2, 5.48e-3, 5.00e-4 }, new[] { 988, 98.9, 9.00 })]
    [InlineData("source", new[] { 2.74e-2, 2.91e-3, 2.93e-4 }, new[] { 0.119, 0.0124, 0.00120 })]
    public void Example_one_has_the_papers_orders(string scheme, double[] errors, double[] stiffErrors) =>
        ShouldMatch(One, scheme, ErrorMeasures.Maximum, errors, stiffErrors);

    [Theory]
    [InlineData("AB", new[] { 4.61e-3, 4.51e-4, 4.45e-5 }, new[] { 5.97e4, 5.89e3, 5.88e2 })]
    [InlineData("BA", new[] { 6.77e-2, 6.48e-3, 6.45e-4 }, new[] { 0.256, 0.184, 0.177 })]
    [InlineData("ABA", new[] { 4.61e-3, 4.51e-4, 4.45e-5 }, new[] { 0.182, 0.177, 0.177 })]
    [InlineData("BAB", new[] { 3.52e-2, 3.46e-3, 3.45e-4 }, new[] { 3.06e4, 2.95e3, 2.94e2 })]
    [InlineData("source", new[] { 3.93e-2, 3.59e-3, 3.56e-4 }, new[] { 7.37e-2, 6.71e-3, 6.65e-4 })]
    public void Example_two_has_the_papers_orders(string scheme, double[] errors, double[] stiffErrors) =>
        ShouldMatch(Two, scheme, ErrorMeasures.Relative(ErrorMeasures.Component(2)), errors, stiffErrors);

    [Fact]
    public void Extrapolated_source_splitting_is_second_order_where_Strang_is_first()
    {
        foreach (StiffLinearExample example in new[] { One, Two })
        {
            ConvergenceResult source = example.Convergence(new Richardson(new SourceSplitting { StiffTerm = 0 }), 10, 20, 40);

            source.Order.Should().BeApproximately(2, 0.1);
            source.Measured(example.StiffError).Order.Should().BeGreaterThan(1.7);
            example.Convergence(new Strang(), 10, 20, 40).Order.Should().BeApproximately(1, 0.1);
            example.Convergence(new Richardson(new Strang()), 10, 20, 40).Order.Should().BeApproximately(1, 0.1);
        }
    }

    [Fact]
    public void Strang_regains_second_order_once_it_resolves_the_fast_scale() =>
        One.Convergence(new Strang(), 16_000, 32_000).Order.Should().BeApproximately(1.96, 0.01);

    [Fact]
    public void Extrapolating_Strang_as_first_order_removes_its_stiff_error_down_to_the_floor() =>
        One.Convergence(new Richardson(new Strang()) { InnerOrder = 1 }, 10)
            .Points[0]
            .Error.Should()
            .BeApproximately(8.83e-5, 1e-7);

    [Theory]
    [InlineData(Balancing.Balanced, 8.57e-5)]
    [InlineData(Balancing.OneSided, 4.36e-5)]
    [InlineData(Balancing.Rebalanced, 3.81e-5)]
    public void StiffTerm_puts_the_term_where_each_balanced_form_is_second_order(Balancing form, double error)
    {
        ConvergenceResult result = One.Convergence(new BalancedStrang { Balancing = form, StiffTerm = 0 }, 20, 100);

        result.Order.Should().BeApproximately(2, 0.1);
        result.Points[1].Error.Should().BeApproximately(error, 1e-7);
    }

    [Theory]
    [InlineData(Balancing.Balanced)]
    [InlineData(Balancing.OneSided)]
    [InlineData(Balancing.RebalancedFromRates)]
    public void Balanced_constants_keep_a_stiff_steady_state_to_rounding(Balancing form) =>
        new SplitProblem(Scalar.Term((_, w) => -w), Scalar.Term((_, w) => 1000 * (1 - w)))
            .Solve(new BalancedStrang { Balancing = form, StiffTerm = 1 }, [1000.0 / 1001], 0, 5, new() { Steps = 5 })
            .FinalState.ShouldBeNear([1000.0 / 1001], 1e-13);

    [Fact]
    public void A_rejected_step_restores_the_balancing_constants()
    {
        SplitCase problem = SplittingCases.Problem("steady");
        List<double> sizes = [];
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-4,
            InitialStep = 2,
            Progress = new OnStep(step => sizes.Add(step.StepSize)),
        };
        Solution adaptive = problem.Solve(new BalancedStrang(), options with { OutputTimes = [] });

        // The accepted steps alone, each as its two halves, never met the rejected ones.
        var replay = new Integrator(new SplitProblem(problem.Parts), new BalancedStrang(), problem.Start, 0, new() { Steps = 2 });
        foreach (double h in sizes)
            replay.AdvanceTo(replay.Time + h);

        adaptive.Statistics.RejectedSteps.Should().BePositive();
        adaptive.FinalState.ShouldBeNear(replay.State.ToArray(), 1e-13);
    }

    private static void ShouldMatch(
        StiffLinearExample example,
        string scheme,
        ErrorMeasure slow,
        double[] errors,
        double[] stiffErrors
    )
    {
        (_, IMethod method, string paper) = StiffLinearExample.Schemes.Single(s => s.Name == scheme);
        ConvergenceResult runs = example.Convergence(method, 10, 100, 1000),
            stiff = runs.Measured(example.StiffError);

        runs.Measured(slow).Points.Zip(errors, (point, error) => point.Error / error).ShouldBeNear([1, 1, 1], 0.006);
        stiff.Points.Zip(stiffErrors, (point, error) => point.Error / error).ShouldBeNear([1, 1, 1], 0.006);
        runs.Measured(slow).Order.Should().BeApproximately(1, 0.05);
        stiff.Order.Should().BeApproximately(paper == "O(1)" ? 0 : 1, 0.1);
        (stiff.Points[^1].Error > 1.01).Should().Be(paper == "O(hλ)");
    }
}
