using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;
using Splitting.Problems;
using Splitting.Tests.SubSolvers;

namespace Splitting.Tests.Methods;

public class BdfTests
{
    private static readonly SplitProblem Smooth = new(Manufactured.Traced);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Fixed_steps_have_the_order_asked_for(int order)
    {
        Math.Log2(Error(80) / Error(160)).Should().BeApproximately(order, 0.2);

        double Error(int steps) =>
            Numbers.Distance(
                Smooth.Solve(new Bdf { MaxOrder = order }, Manufactured.Exact(0), 0, 2, Numbers.Exactly(steps)).FinalState,
                Manufactured.Exact(2)
            );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Adaptive_steps_shrink_as_the_highest_order_predicts(int order)
    {
        Math.Log10(Steps(1e-9) / Steps(1e-7)).Should().BeApproximately(2.0 / (order + 1), 0.05);

        double Steps(double tolerance) =>
            Smooth
                .Solve(
                    new Bdf { MaxOrder = order },
                    Manufactured.Exact(0),
                    0,
                    20,
                    new() { RelativeTolerance = tolerance, AbsoluteTolerance = tolerance }
                )
                .Statistics.AcceptedSteps;
    }

    [Fact]
    public void Output_times_are_interpolated_to_the_accuracy_of_the_steps()
    {
        double[] times = [.. Enumerable.Range(1, 5000).Select(k => k / 1000.0)];
        SolveOptions options = Numbers.Tolerance(1e-8);

        Solution dense = Smooth.Solve(new Bdf(), Manufactured.Exact(0), 0, 5, options with { OutputTimes = times });

        dense.FinalState.Should().Equal(Smooth.Solve(new Bdf(), Manufactured.Exact(0), 0, 5, options).FinalState);
        dense.Statistics.AcceptedSteps.Should().BeLessThan(250);
        dense.Times.SelectMany((_, k) => dense[k]).ShouldBeNear(dense.Times.SelectMany(Manufactured.Exact), 2e-7);
    }

    [Theory]
    [InlineData("robertson", 1e-18)]
    [InlineData("hires", 1e-12)]
    [InlineData("pollu", 1e-22)]
    public void Unsplit_stiff_problems_match_their_published_solutions(string name, double absolute)
    {
        ReferenceProblem problem = new[] { Robertson.Standard(), Hires.Standard(), Pollu.Standard() }.Single(p => p.Name == name);
        ISplitOperator traced = problem.Problem.Terms[0];
        foreach (ISplitOperator term in new[] { traced, SplitOperator.Create(traced.Dimension, traced.Evaluate) })
        {
            var options = new SolveOptions { RelativeTolerance = 1e-7, AbsoluteTolerance = absolute };

            Solution solution = new SplitProblem(term).Solve(new Bdf(), problem.Start, 0, problem.End, options);

            problem.Error(solution.FinalState).Should().BeLessThan(1e-5);
            solution.Statistics.AcceptedSteps.Should().BeLessThan(3000);
            solution.Statistics.Terms[0].Factorizations.Should().BeLessThan(solution.Statistics.AcceptedSteps / 2);
        }
    }

    [Theory]
    [InlineData("bz-1d")]
    [InlineData("bz-2d")]
    [InlineData("brusselator-2d")]
    public void Waves_and_stiff_diffusion_converge_to_their_references(string name)
    {
        ReferenceProblem problem = new[]
        {
            BelousovZhabotinsky.Line(),
            BelousovZhabotinsky.Square(),
            PeriodicBrusselator.Square(),
        }.Single(p => p.Name == name);
        foreach (double tolerance in (double[])[1e-5, 1e-7, 1e-9])
            problem.Error(problem.Solve(new Bdf(), Numbers.Tolerance(tolerance)).FinalState).Should().BeLessThan(100 * tolerance);
    }

    [Fact]
    public void Order_two_damps_a_stiff_oscillation_that_order_five_cannot()
    {
        var problem = new SplitProblem(
            SplitOperator.Linear(
                Matrix<double>.Build.DenseOfArray(
                    new double[,]
                    {
                        { -1, 100 },
                        { -100, -1 },
                    }
                )
            )
        );

        Size(2).Should().BeLessThan(1e-6);
        Size(5).Should().BeGreaterThan(1);

        double Size(int order) =>
            problem.Solve(new Bdf { MaxOrder = order }, [1, 0], 0, 3, new() { Steps = 100 }).FinalState.Max(Math.Abs);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_number_of_threads()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 131), Axis.Uniform(0, 1, 90));
        var problem = new SplitProblem(
            new Reaction(grid, Kinetics.Define(1, (_, y, rate) => rate[0] = 10 * y[0] * (1 - y[0]))),
            new Diffusion(grid, 0.1)
        );
        double[] start = grid.CreateState(p => Math.Exp(-30 * (p.X * p.X + p.Y)));

        Run(threads: 3).Should().Equal(Run(threads: 1));

        double[] Run(int threads) =>
            problem.Solve(new Bdf(), start, 0, 0.5, new() { RelativeTolerance = 1e-4, MaxThreads = threads }).FinalState;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void An_order_out_of_range_is_refused(int order) =>
        FluentActions
            .Invoking(() => Smooth.Solve(new Bdf { MaxOrder = order }, [1, 2], 0, 1))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage($"*MaxOrder is {order}; give a value from 1 to 5*");
}
