using Splitting.Kernels;
using Splitting.Pde;
using Splitting.Pde.Cells;
using static Splitting.Tests.SubSolvers.Manufactured;

namespace Splitting.Tests.SubSolvers;

public class FixedStepSubSolverTests
{
    [Theory]
    [InlineData(1, false, 1)]
    [InlineData(0.5, false, 2)]
    [InlineData(0, false, 1)]
    [InlineData(1, true, 1)]
    [InlineData(0.5, true, 2)]
    public void A_theta_step_shows_its_order_and_its_error_is_controlled_from_outside(double theta, bool linear, int order)
    {
        var problem = new SplitProblem(Forced.WithSubSolver(linear ? SubSolver.LinearlyImplicit(theta) : SubSolver.Theta(theta)));

        Order(problem, new Strang()).Should().BeApproximately(order, 0.1);
        Order(problem, new Richardson(new Strang())).Should().BeGreaterThan(order + 0.9);
        problem.Solve(Exact(0), 0, 1, Numbers.Tolerance(1e-7)).FinalState.ShouldBeNear(Exact(1), order == 1 ? 1e-3 : 3e-5);
    }

    [Fact]
    public void A_theta_step_is_the_textbook_formula_with_a_source()
    {
        foreach (SubSolver solver in new[] { SubSolver.Theta(0.75), SubSolver.LinearlyImplicit(0.75) })
        {
            double[] y = [1];
            Runs.TermOf(Scalar.Term((_, v) => -2 * v).WithSubSolver(solver)).TryAdvance(0, 1, y, [3]).Should().BeTrue();
            y.ShouldBeNear([(1 - 0.5 + 3) / 2.5], 1e-10);
        }
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(false, 5)]
    [InlineData(true, 5)]
    public void A_step_on_the_tape_shows_its_order(bool radau, int order)
    {
        Kinetics kinetics = Kinetics.Define(1, (t, y, rate) =>
            rate[0] = Expr.Cos(t) + Expr.Pow(2 + Expr.Sin(t), 2) - y[0] * y[0]
        );
        CellStep step = kinetics.Step(
            radau ? RadauCells.Instance
                : order == 4 ? RosenbrockCells.Fourth
                : RosenbrockCells.Fifth,
            Splitting.Pde.Cells.CellExtra.None
        );

        Math.Log2(Error(32) / Error(64)).Should().BeApproximately(order, 0.2);

        // A tolerance of 1 accepts every step.
        double Error(int steps)
        {
            var machine = new TapeMachine(step.Tape, Processor.Serial);
            foreach (int input in new[] { step.Sign, step.Latest, step.Absolute, step.Relative, step.Size })
                machine.Input(input).Fill(1);
            machine.Input(step.Length).Fill(1.0 / steps);
            machine.Output(0).Fill(2);
            for (int i = 0; i < steps; i++)
            {
                machine.Output(0).CopyTo(machine.Input(step.State));
                machine.Input(step.Start).Fill((double)i / steps);
                machine.Run();
            }

            return Math.Abs(machine.Output(0)[0] - 2 - Math.Sin(1));
        }
    }

    [Fact]
    public void Nested_single_steps_are_the_flat_splitting()
    {
        SplitCase flat = SplittingCases.Problem("forced3");
        SplitCase nested = Nest(flat, SubSolver.FromMethod(new Strang(), steps: 1));

        nested
            .Solve(new Strang(), Numbers.Exactly(4))
            .FinalState.ShouldBeNear(flat.Solve(new Strang(), Numbers.Exactly(4)).FinalState, 1e-13);
        Nest(flat, SubSolver.FromMethod(new Lie(), steps: 3))
            .ObservedOrder(new Richardson(new Strang()), 32)
            .Should()
            .BeApproximately(2, 0.1);
    }

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Any_method_is_an_adaptive_sub_solver_that_takes_a_source(string method)
    {
        SplitCase flat = SplittingCases.Problem("forced3");
        SolveOptions options = Numbers.Tolerance(1e-7) with { Steps = 4 };

        Nest(flat, SubSolver.FromMethod(AllMethods.Get(method)))
            .Solve(new SourceSplitting(), options)
            .FinalState.ShouldBeNear(
                Nest(flat, SubSolver.Automatic).Solve(new SourceSplitting(), Numbers.Exactly(4)).FinalState,
                AllMethods.Accuracy(method, 1e-8)
            );
    }

    [Fact]
    public void A_method_as_the_sub_solver_of_a_single_term_shows_its_order() =>
        Order(new SplitProblem(Forced.WithSubSolver(SubSolver.FromMethod(new Richardson(new ImexEuler()), steps: 2))), new Lie())
            .Should()
            .BeApproximately(2, 0.1);

    private static SplitCase Nest(SplitCase flat, SubSolver solver) =>
        flat with
        {
            Parts = [flat.Parts[0], SplitOperator.Sum(flat.Parts[1..]).WithSubSolver(solver)],
        };

    private static double Order(SplitProblem problem, IMethod method) =>
        Study.Convergence(problem, method, Exact(0.5), 0.5, 1.5, [64, 128], new() { Exact = Exact }).Order;
}
