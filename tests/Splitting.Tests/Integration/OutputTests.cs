using Splitting.Tests.SubSolvers;

namespace Splitting.Tests.Integration;

public class OutputTests
{
    private static readonly double[] Many = [.. Enumerable.Range(0, 10_001).Select(k => k / 5000.0)];

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void Ten_thousand_outputs_are_accurate_and_do_not_force_as_many_steps(string method, Split split)
    {
        var options = new SolveOptions { RelativeTolerance = 1e-5, OutputTimes = Many };

        Solution solution = Scalar.Problem(split, (_, y) => -y * y).Solve(AllMethods.Get(method), [1], 0, 2, options);

        solution.Component(0).ShouldBeNear(Many.Select(t => 1 / (1 + t)), AllMethods.Accuracy(method, 1e-5));
        solution.Statistics.AcceptedSteps.Should().BeLessThan(500);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Forward), MemberType = typeof(AllMethods))]
    public void Outputs_within_steps_of_a_stiff_problem_are_as_good_as_the_steps(string method)
    {
        var problem = new SplitProblem(Scalar.Term((t, y) => -1e3 * (y - Math.Cos(t))), Scalar.Term((t, _) => -Math.Sin(t)));
        var options = new SolveOptions
        {
            RelativeTolerance = 1e-3,
            AbsoluteTolerance = 1e-3,
            OutputTimes = [.. Many.Where((_, k) => k % 10 == 0)],
        };

        Solution solution = problem.Solve(AllMethods.Get(method), [2], 0, 2, options);

        solution.Component(0).ShouldBeNear(solution.Times.Select(t => Math.Cos(t) + Math.Exp(-1e3 * t)), 2e-2);
    }

    [Theory]
    [MemberData(nameof(AllMethods.WithEverySplit), MemberType = typeof(AllMethods))]
    public void A_dense_solution_is_right_on_both_sides_of_a_breakpoint_in_either_direction(string method, Split split)
    {
        SplitProblem problem = Scalar.Problem(split, (t, y) => t < 1 ? -y : y);
        foreach ((double from, int? steps) in ((double, int?)[])[(0, null), (2, null), (0, 500)])
        {
            double[] times = [.. Enumerable.Range(0, 150).Select(k => Math.Abs(from - k / 75.0))];
            var options = new SolveOptions
            {
                Steps = steps,
                DenseOutput = true,
                Breakpoints = [1],
                OutputTimes = times,
            };

            Solution solution = problem.Solve(AllMethods.Get(method), [1], from, 2 - from, options);

            double allowed = steps is null
                ? AllMethods.Accuracy(method, 1e-6)
                : Math.Max(2 * Math.Pow(0.004, AllMethods.Order(method)), 1e-5);
            solution.Component(0).ShouldBeNear(times.Select(Exact), allowed);
            Many.Select(t => solution.At(t)[0]).ShouldBeNear(Many.Select(Exact), allowed);
        }

        static double Exact(double t) => Math.Exp(Math.Abs(t - 1) - 1);
    }

    [Fact]
    public void A_dense_solution_gives_the_state_after_a_jump_and_refuses_other_times()
    {
        StateEvent dose = new((t, _) => t - 1) { Action = (_, y) => y[0] += 1 };
        SplitProblem problem = Scalar.Problem(Split.OneTerm, (_, y) => -y);

        Solution solution = problem.Solve([1], 0, 2, new() { DenseOutput = true, Events = [dose] });

        double[] values = [solution.At(0)[0], solution.At(0.999999)[0], solution.At(solution.Events[0].Time)[0]];
        values.ShouldBeNear([1, Math.Exp(-1), 1 + Math.Exp(-1)], 1e-5);
        solution.At(2).Should().Equal(solution.FinalState).And.NotBeSameAs(solution.FinalState);
        solution
            .Invoking(s => s.At(2.1))
            .Should()
            .Throw<ArgumentOutOfRangeException>()
            .WithMessage("t is 2.1; give a time from 0 to 2*");
        problem
            .Solve([1], 0, 2)
            .Invoking(s => s.At(1))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*set DenseOutput*");
        problem.Solve([3], 0, 0, new() { DenseOutput = true }).At(0).Should().Equal(3);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void An_observer_gets_the_same_outputs_and_the_run_keeps_none(string method)
    {
        var problem = new SplitProblem(Manufactured.Forced);
        var options = new SolveOptions { RelativeTolerance = 1e-4, OutputTimes = Many };
        (var seen, int count, Solution streamed) = (new double[Many.Length], 0, null);

        Solution kept = problem.Solve(AllMethods.Get(method), Manufactured.Exact(0), 0, 2, options);
        long bytes = Numbers.BytesAllocatedBy(() =>
            streamed = problem.Solve(
                AllMethods.Get(method),
                Manufactured.Exact(0),
                0,
                2,
                options with
                {
                    Observer = (t, y) => seen[count++] = t + y[1],
                }
            )
        );

        seen.Should().Equal(kept.Component(1).Zip(Many, (y, t) => t + y));
        streamed.Times.Should().BeEmpty();
        bytes.Should().BeLessThan(Many.Length * 24);
    }

    [Fact]
    public void A_solution_converts_to_vectors_and_matrices_that_are_copies()
    {
        Solution solution = new SplitProblem(Manufactured.Forced).Solve(
            Manufactured.Exact(0),
            0,
            1,
            new() { OutputTimes = [0, 0.5, 1] }
        );

        solution.ToVector(1).ShouldBeNear(Manufactured.Exact(0.5), 1e-6);
        solution.ToMatrix().Column(1).Should().Equal(solution.Component(1));
        solution.ToMatrix().Row(2).Should().Equal(solution.FinalState);
        solution.ToVector(0).Clear();
        solution[0].Should().Equal(1, 2);
    }
}
