using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Tests.Methods;

public class TableTests
{
    private static readonly SplitCase Rotation = SplittingCases.Problem("damped_rotation");

    [Fact]
    public void Ruths_table_is_third_order_on_time_dependent_terms() =>
        Rotation
            .ObservedOrder(new SplittingTable(3, [7.0 / 24, 2.0 / 3], [0.75, -2.0 / 3], [-1.0 / 24, 1]), steps: 32)
            .Should()
            .BeApproximately(3, 0.1);

    [Fact]
    public void Tables_can_spell_the_built_in_schemes()
    {
        SplittingTable forward = new(1, [1, 1]),
            reverse = new(1, [0, 1], [1, 0]);

        Final(new SplittingTable(2, [0.5, 1], [0.5, 0])).Should().Equal(Final(new Strang()));
        Final(SplittingTable.Average(2, (0.5, forward), (0.5, reverse))).Should().Equal(Final(new AveragedLie()));

        static double[] Final(IMethod method) => Rotation.Solve(method, new() { Steps = 5 }).FinalState;
    }

    [Fact]
    public void Any_consistent_table_is_exact_for_commuting_terms() =>
        Gen.Double[-1, 1]
            .Array[2]
            .Array[1, 5]
            .Seeded(225)
            .Sample(
                rows =>
                {
                    var table = new SplittingTable(1, [.. rows, [1 - rows.Sum(row => row[0]), 1 - rows.Sum(row => row[1])]]);
                    SplitProblem problem = new(
                        new[] { -0.3, 0.8 }.Select(rate => SplitOperator.Linear(CreateMatrix.Dense(1, 1, rate)))
                    );

                    problem.Solve(table, [1], 0, 2, new() { Steps = 3 }).FinalState.ShouldBeNear([Math.E], 1e-13);
                },
                iter: 200,
                threads: 1
            );

    [Fact]
    public void Yoshida_on_exact_flows_keeps_a_pendulums_energy_for_a_long_time()
    {
        var problem = new SplitProblem(
            SplitOperator.Create(2, (_, y, dydt) => dydt[0] = y[1]).WithFlow((_, h, y) => y[0] += h * y[1]),
            SplitOperator.Create(2, (_, y, dydt) => dydt[1] = -Math.Sin(y[0])).WithFlow((_, h, y) => y[1] -= h * Math.Sin(y[0]))
        );

        Solution solution = problem.Solve(new Yoshida(), [2, 0], 0, 10_000, new() { StepSize = 0.1 });

        (Math.Pow(solution.FinalState[1], 2) / 2 - Math.Cos(solution.FinalState[0])).Should().BeApproximately(-Math.Cos(2), 2e-5);
        solution.Statistics.Terms.Select(term => term.Evaluations).Should().Equal(0, 0);
    }

    [Fact]
    public void Yoshida_holds_the_clock_of_a_traced_reaction_and_keeps_its_order()
    {
        var cubic = new Splitting.Pde.Reaction(
            2,
            Splitting.Pde.Kinetics.Define(1, (t, w, rate) => rate[0] = -(1 + t) * w[0] * w[0] * w[0])
        );

        (Rotation with { Parts = [Rotation.Parts[1], cubic] })
            .ObservedOrder(new Yoshida(), steps: 32)
            .Should()
            .BeApproximately(4, 0.1);
    }

    [Fact]
    public void Half_steps_are_merged_except_at_outputs_and_breakpoints()
    {
        var options = Numbers.Exactly(20);
        Solution merged = Rotation.Solve(new Strang(), options),
            single = Rotation.Solve(new Strang(), options with { Progress = new OnStep(_ => { }) });

        (Flows(merged), Flows(single), merged.Statistics.AcceptedSteps).Should().Be((21, 40, 20));
        merged.FinalState.ShouldBeNear(single.FinalState, 1e-12);
        Flows(Rotation.Solve(new Strang(), options with { OutputTimes = [1], Breakpoints = [0.75] })).Should().Be(23);
        Flows(Rotation.Solve(new Richardson(new Strang()), options)).Should().Be(20 * 5);

        static long Flows(Solution solution) => solution.Statistics.Terms[0].Flows;
    }

    [Fact]
    public void Half_steps_of_an_inexact_sub_solver_are_not_merged()
    {
        SplitProblem problem = new(Scalar.Term((_, y) => -y).WithSubSolver(SubSolver.Theta(1)), Scalar.Term((_, _) => 0));

        problem.Solve(new Strang(), [1], 0, 4, new() { Steps = 4 }).FinalState.ShouldBeNear([Math.Pow(1.5, -8)], 1e-10);
    }

    [Fact]
    public void A_failure_among_merged_steps_still_reports_the_last_good_one()
    {
        SplitProblem problem = new(Scalar.Term((_, y) => -y), Scalar.Term((t, _) => t < 0.75 ? 0 : double.NaN));

        IntegrationException failure = Assert.Throws<IntegrationException>(() => problem.Solve([1], 0, 1, new() { Steps = 10 }));

        failure.Time.Should().BeApproximately(0.7, 1e-15);
        failure.LastState.ShouldBeNear([Math.Exp(-0.7)], 1e-6);
    }
}
