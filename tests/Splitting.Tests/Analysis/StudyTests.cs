using System.Globalization;

namespace Splitting.Tests.Analysis;

public class StudyTests
{
    // Forward Euler on y′ = −y gives (1 − h)ⁿ, and on y′ = 1 it is exact.
    private static readonly SplitProblem Decay = new(
        SplitOperator.Create(2, (_, y, dydt) => (dydt[0], dydt[1]) = (-y[0], 1)).AsExplicit()
    );
    private static readonly StudyOptions Known = new() { Exact = t => [Math.Exp(-t), t] };

    [Fact]
    public void Errors_are_those_of_the_closed_form_for_an_exact_solution_a_reference_or_neither()
    {
        int[] steps = [40, 10, 20];

        Errors(Known).ShouldBeNear(steps.Order().Select(n => 1 / Math.E - Euler(n)), 1e-15);
        Errors(new() { Reference = [1 / Math.E, 1] }).Should().Equal(Errors(Known));
        Errors(null).ShouldBeNear(steps.Order().Select(n => Euler(2 * n) - Euler(n)), 1e-14);
        Errors(Known with { Local = true }).ShouldBeNear(steps.Order().Select(n => Math.Exp(-1.0 / n) - 1 + 1.0 / n), 1e-15);
        Errors(new() { Local = true }).ShouldBeNear(steps.Order().Select(n => 0.25 / n / n), 1e-15);
        Errors(Known with { Measure = ErrorMeasures.RootMeanSquare })
            .ShouldBeNear(Errors(Known).Select(error => error / Math.Sqrt(2)), 1e-15);

        IEnumerable<double> Errors(StudyOptions options) => Run(steps, options).Points.Select(point => point.Error);

        static double Euler(int n) => Math.Pow(1 - 1.0 / n, n);
    }

    [Fact]
    public void Each_component_has_its_own_order_and_an_exact_one_has_none()
    {
        ConvergenceResult result = Run([100, 300, 700], Known);

        result.Component(0).Order.Should().BeApproximately(1, 0.01);
        result.Component(0).Points[2].Order.Should().BeApproximately(1, 0.01);
        result.Component(1).Points.Should().OnlyContain(point => point.IsRoundOffLimited);
        result.Component(1).Order.Should().Be(double.NaN);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3e-12)]
    public void Points_at_the_floor_are_left_out_of_the_fit(double referenceError)
    {
        SplitCase problem = SplittingCases.Problem("forced2");
        ConvergenceResult result = Study.Convergence(
            new(problem.Parts),
            new Richardson(new Strang()),
            problem.Start,
            problem.T0,
            problem.T1,
            [16, 32, 64, 128, 2048, 4096, 8192],
            new()
            {
                Solve = new() { MaxThreads = 1 },
                Reference = [.. problem.Exact.Select(value => value + referenceError)],
            }
        );

        result.Order.Should().BeApproximately(4, 0.05);
        result.Points.Take(4).Should().NotContain(point => point.IsRoundOffLimited);
        result.Points.Skip(4).Should().OnlyContain(point => point.IsRoundOffLimited);
    }

    [Fact]
    public void A_failed_run_is_marked_and_the_tables_read_the_same_in_any_culture()
    {
        var problem = new SplitProblem(Scalar.Term((_, _) => 0).WithFlow((_, h, y) => y[0] += h > 0.6 ? double.NaN : h * h));
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        try
        {
            ConvergenceResult result = Study.Convergence(problem, new Lie(), [0], 0, 1, [1, 2, 4], new() { Reference = [0] });

            result.ToCsv().Should().Be("Steps,Step size,Error,Order,Note\n1,1,,,failed\n2,0.5,0.5,,\n4,0.25,0.25,1,\n");
            result
                .ToMarkdown()
                .Split('\n')
                .Should()
                .Equal(
                    "| Steps | Step size | Error | Order | Note |",
                    "|---:|---:|---:|---:|---:|",
                    "| 1 | 1 |  |  | failed |",
                    "| 2 | 0.5 | 5.00e-01 |  |  |",
                    "| 4 | 0.25 | 2.50e-01 | 1.00 |  |",
                    "",
                    "Fitted order: 1.00",
                    ""
                );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Work_and_precision_are_those_of_plain_runs()
    {
        SplitCase problem = SplittingCases.Problem("damped_rotation");
        WorkPrecisionResult Measure(StudyOptions options) =>
            Study.WorkPrecision(new(problem.Parts), new Strang(), problem.Start, problem.T0, problem.T1, [1e-7, 1e-4], options);

        WorkPrecisionResult known = Measure(new() { Reference = problem.Exact });

        known
            .Points.Select(point => point.Error)
            .ShouldBeNear(new[] { 1e-4, 1e-7 }.Select(t => problem.Error(new Strang(), Numbers.Tolerance(t))), 1e-12);
        known.Points.Should().BeInAscendingOrder(point => point.Statistics.AcceptedSteps);
        Measure(null).Points.Zip(known.Points, (a, b) => a.Error / b.Error).ShouldBeNear([1, 1], 0.1);
        known.ToCsv().Should().StartWith("Tolerance,Error,Seconds,Accepted,Rejected,Evaluations,Flows,Note\n0.0001,");
    }

    private static ConvergenceResult Run(int[] steps, StudyOptions options) =>
        Study.Convergence(Decay, new ImexEuler(), [1, 0], 0, 1, steps, options);
}
