using Splitting.Problems;

namespace Splitting.Tests.Samples;

public class PublishedProblemTests
{
    [Theory]
    [InlineData("robertson", 1e-18)]
    [InlineData("hires", 1e-12)]
    [InlineData("pollu", 1e-22)]
    public void Every_species_matches_the_published_solution(string name, double absolute)
    {
        ReferenceProblem problem = new[] { Robertson.Standard(), Hires.Standard(), Pollu.Standard() }.Single(p => p.Name == name);
        foreach (double tolerance in new[] { 1e-4, 1e-6, 1e-8 })
        {
            problem
                .Error(
                    problem.Solve(new Strang(), new() { RelativeTolerance = tolerance, AbsoluteTolerance = absolute }).FinalState
                )
                .Should()
                .BeLessThan(tolerance);
        }
    }

    [Theory]
    [InlineData("robertson", 1e-18)]
    [InlineData("hires", 1e-12)]
    [InlineData("pollu", 1e-22)]
    public void Radau_matches_it_too_on_the_tape_and_as_a_general_solver(string name, double absolute)
    {
        ReferenceProblem problem = new[] { Robertson.Standard(), Hires.Standard(), Pollu.Standard() }.Single(p => p.Name == name);
        ISplitOperator traced = problem.Problem.Terms[0];
        foreach (ISplitOperator term in new[] { traced, SplitOperator.Create(traced.Dimension, traced.Evaluate) })
        {
            Solution solution = new SplitProblem(term.WithSubSolver(SubSolver.Radau5)).Solve(
                problem.Start,
                0,
                problem.End,
                new() { AbsoluteTolerance = absolute }
            );

            problem.Error(solution.FinalState).Should().BeLessThan(1e-6);
            solution.Statistics.Terms[0].SubSteps.Should().BeLessThan(2000);
        }
    }

    [Fact]
    public void The_kinetics_batch_converges() => ShouldConverge(Hires.Batch(), (1e-3, 1e-4), (1e-5, 1e-6), (1e-8, 1e-9));

    [Fact]
    public void The_BZ_line_converges() => ShouldConverge(BelousovZhabotinsky.Line(), (1e-2, 1e-1), (1e-3, 1e-2), (1e-4, 1e-3));

    [Fact]
    public void The_BZ_square_converges() =>
        ShouldConverge(BelousovZhabotinsky.Square(), (1e-2, 1e-2), (1e-3, 1e-3), (1e-4, 1e-5));

    private static void ShouldConverge(ReferenceProblem problem, params (double Tolerance, double Bound)[] ladder)
    {
        double previous = double.PositiveInfinity;
        foreach ((double tolerance, double bound) in ladder)
        {
            double error = problem.Error(problem.Solve(new Strang(), Numbers.Tolerance(tolerance)).FinalState);
            error.Should().BeLessThan(Math.Min(bound, previous / 3));
            previous = error;
        }
    }
}
