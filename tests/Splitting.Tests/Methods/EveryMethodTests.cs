using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Methods;

/// <summary>What every method owes its users.</summary>
public class EveryMethodTests
{
    public static TheoryData<string, string> SmoothProblems => AllMethods.Product("damped_rotation", "forced3");

    public static TheoryData<string, string, bool> StiffProblems
    {
        get
        {
            var data = new TheoryData<string, string, bool>();
            foreach (object[] row in AllMethods.Product("example1", "example2"))
            {
                data.Add((string)row[0], (string)row[1], true);
                data.Add((string)row[0], (string)row[1], false);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(SmoothProblems))]
    public void It_shows_its_order_on_terms_that_do_not_commute(string method, string problem) =>
        SplittingCases
            .Problem(problem)
            .LimitingOrder(AllMethods.Get(method))
            .Should()
            .BeApproximately(AllMethods.Order(method), Math.Max(0.15, 0.05 * AllMethods.Order(method)));

    [Theory]
    [MemberData(nameof(SmoothProblems))]
    public void Its_error_follows_the_tolerance(string method, string problem)
    {
        foreach (double tolerance in new[] { 1e-3, 1e-5, 1e-7 })
        {
            SplittingCases
                .Problem(problem)
                .Error(AllMethods.Get(method), Numbers.Tolerance(tolerance))
                .Should()
                .BeLessThan(AllMethods.Accuracy(method, tolerance));
        }
    }

    // Any splitting may fall to first order here, and the error control must notice.
    [Theory]
    [MemberData(nameof(StiffProblems))]
    public void Adaptive_steps_are_accurate_wherever_the_stiff_term_is_listed(string method, string problem, bool stiffFirst)
    {
        SplitCase stiff = SplittingCases.Problem(problem).InOrder(stiffFirst ? [0, 1] : [1, 0]);
        stiff
            .Error(AllMethods.Get(method), new SolveOptions { RelativeTolerance = 1e-6, AbsoluteTolerance = 1e-6 })
            .Should()
            .BeLessThan(3e-3);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Advancing_allocates_nothing_after_the_first_call(string method)
    {
        SplitCase rotation = SplittingCases.Problem("damped_rotation"),
            forced = SplittingCases.Problem("forced3");
        (SplitProblem Problem, double[] Start)[] problems =
        [
            (new(rotation.Parts), rotation.Start),
            (new(forced.Parts), forced.Start),
            Waves(20),
        ];
        foreach ((SplitProblem problem, double[] start) in problems.SkipLast(AllMethods.IsForward(method) ? 0 : 1))
        {
            foreach (
                SolveOptions options in new[]
                {
                    Numbers.Tolerance(1e-3),
                    new SolveOptions { Steps = 200 },
                }
            )
            {
                var integrator = new Integrator(
                    problem,
                    AllMethods.Get(method),
                    start,
                    0,
                    options with
                    {
                        Breakpoints = [0.015],
                        MaxThreads = 1,
                    }
                );
                integrator.AdvanceTo(0.01);
                Numbers.BytesAllocatedBy(() => integrator.AdvanceTo(0.02)).Should().Be(0);
            }
        }
    }

    [Theory]
    [MemberData(nameof(AllMethods.Forward), MemberType = typeof(AllMethods))]
    public void The_bits_are_the_same_for_any_thread_count_and_in_parallel_runs(string method)
    {
        (SplitProblem problem, double[] start) = Waves(110);
        var options = new SolveOptions { RelativeTolerance = 1e-2, AbsoluteTolerance = 1e-3 };
        double[] serial = Solve(threads: 1);

        Solve(threads: 64).Should().Equal(serial);
        ParallelEnumerable.Range(2, 2).Select(Solve).ToList().Should().AllSatisfy(state => state.Should().Equal(serial));

        double[] Solve(int threads) =>
            problem.Solve(AllMethods.Get(method), start, 0, 5e-4, options with { MaxThreads = threads }).FinalState;
    }

    [Theory]
    [MemberData(nameof(AllMethods.Forward), MemberType = typeof(AllMethods))]
    public void A_reset_integrator_repeats_a_new_one_to_the_bit(string method)
    {
        (SplitProblem problem, double[] start) = Waves(12);
        var integrator = new Integrator(problem, AllMethods.Get(method), start, 0, Numbers.Tolerance(1e-3));
        integrator.AdvanceTo(0.01);
        (double[] first, long steps) = (integrator.State.ToArray(), integrator.Statistics.AcceptedSteps);

        integrator.Reset(0, start);
        integrator.AdvanceTo(0.01);

        integrator.State.ToArray().Should().Equal(first);
        integrator.Statistics.AcceptedSteps.Should().Be(steps);
    }

    private static (SplitProblem, double[]) Waves(int side)
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 0.3, side), Axis.Periodic(0, 0.3, side + 3));
        return (
            new SplitProblem(new Reaction(grid, BelousovZhabotinsky.Kinetics), new Diffusion(grid, 2.5e-3, 2.5e-3, 1.5e-3)),
            grid.CreateState(p => 0.08 / (0.002 + B(p)), B, _ => 0.05)
        );

        static double B(GridPoint p) => 0.002 + 0.8 * Math.Exp(-300 * (p.X * p.X + (p.Y - 0.1) * (p.Y - 0.1)));
    }
}
