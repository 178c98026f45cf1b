namespace Splitting.Tests.Integration;

public class ControllerTests
{
    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Any_method_takes_the_papers_controller(string method)
    {
        List<double> sizes = [];
        SolveOptions options = Numbers.Tolerance(1e-5) with
        {
            Controller = StepController.AyatiDupont,
            InitialStep = 1.0 / 256,
            Progress = new OnStep(step => sizes.Add(step.StepSize)),
        };

        SplittingCases
            .Problem("forced3")
            .Error(AllMethods.Get(method), options)
            .Should()
            .BeLessThan(AllMethods.Accuracy(method, 1e-5));

        // All but the steps that land are whole powers of 2^¼.
        sizes
            .SkipLast(3)
            .Select(size => 4 * Math.Log2(size))
            .Should()
            .OnlyContain(power => Math.Abs(power - Math.Round(power)) < 1e-6);
    }

    [Fact]
    public void The_maximum_norm_does_not_let_idle_components_dilute_an_error()
    {
        Error(ErrorNorm.Maximum, idle: 999).Should().BeApproximately(Error(ErrorNorm.Maximum, idle: 0), 1e-9);
        Error(ErrorNorm.RootMeanSquare, idle: 999).Should().BeGreaterThan(10 * Error(ErrorNorm.Maximum, idle: 999));

        static double Error(ErrorNorm norm, int idle)
        {
            var problem = new SplitProblem(SplitOperator.Create(1 + idle, (_, y, dydt) => dydt[0] = -y[0]));
            var options = new SolveOptions
            {
                Norm = norm,
                RelativeTolerance = 1e-5,
                InitialStep = 1e-3,
            };
            return Math.Abs(
                problem.Solve(new StepDoubling(), [1, .. new double[idle]], 0, 1, options).FinalState[0] - Math.Exp(-1)
            );
        }
    }

    [Fact]
    public void The_papers_controller_stops_at_a_blow_up()
    {
        var problem = new SplitProblem(SplitOperator.Create(1, (_, y, dydt) => dydt[0] = y[0] * y[0]));
        var options = new SolveOptions { Controller = StepController.AyatiDupont, RelativeTolerance = 1e-3 };

        FluentActions
            .Invoking(() => problem.Solve(new StepDoubling(), [1], 0, 2, options))
            .Should()
            .Throw<IntegrationException>()
            .Which.Time.Should()
            .BeApproximately(1, 0.01);
    }

    [Fact]
    public void Choices_that_mean_nothing_are_refused()
    {
        (SolveOptions Options, string Message)[] cases =
        [
            (new() { Controller = (StepController)7 }, "*Controller is 7*"),
            (new() { Norm = (ErrorNorm)7 }, "*Norm is 7*"),
            (new() { Controller = StepController.AyatiDupont, Steps = 3 }, "*AyatiDupont*Steps*"),
            (new() { InnerToleranceRatio = 0 }, "*InnerToleranceRatio is 0*"),
            (new() { InnerToleranceRatio = double.NaN }, "*InnerToleranceRatio is NaN*"),
        ];
        foreach ((SolveOptions options, string message) in cases)
        {
            FluentActions
                .Invoking(() => SplittingCases.Problem("forced3").Solve(new Strang(), options))
                .Should()
                .Throw<ArgumentException>()
                .WithMessage(message);
        }
    }
}
