namespace Splitting.Tests.Methods;

public class StrangTests
{
    [Fact]
    public void Each_term_runs_on_its_own_clock()
    {
        List<(string Term, double From, double Step)> calls = [];
        var problem = new SplitProblem(
            "ABC".Select(name => Scalar.Term((_, _) => 0).WithFlow((t, h, _) => calls.Add(($"{name}", t, h))))
        );

        problem.Solve(new Strang(), [1], 2, 3, new SolveOptions { Steps = 1 });
        problem.Solve(new Lie(), [1], 2, 3, new SolveOptions { Steps = 1 });

        calls
            .Should()
            .Equal(
                ("A", 2, 0.5),
                ("B", 2, 0.5),
                ("C", 2, 1),
                ("B", 2.5, 0.5),
                ("A", 2.5, 0.5),
                ("A", 2, 1),
                ("B", 2, 1),
                ("C", 2, 1)
            );
    }

    [Fact]
    public void No_accepted_step_is_far_over_the_tolerance_while_Strang_is_at_first_order()
    {
        const double Tolerance = 1e-3;
        SplitCase stiff = SplittingCases.Problem("example1");
        var whole = new SplitProblem(
            SplitOperator.Create(3, (t, y, dydt) =>
                stiff
                    .Parts[0]
                    .Slope(t, y.ToArray())
                    .Zip(stiff.Parts[1].Slope(t, y.ToArray()), (a, b) => a + b)
                    .ToArray()
                    .CopyTo(dydt)
            )
        );
        (double[] before, double worst) = (stiff.Start, 0);
        Integrator integrator = null;
        integrator = new Integrator(
            new SplitProblem(stiff.Parts),
            new Strang(),
            stiff.Start,
            0,
            new SolveOptions
            {
                RelativeTolerance = 0,
                AbsoluteTolerance = Tolerance,
                Progress = new OnStep(step =>
                {
                    double[] exact = whole.Solve(before, 0, step.StepSize, Numbers.Tolerance(1e-9)).FinalState;
                    before = integrator.State.ToArray();
                    worst = Math.Max(worst, Math.Sqrt(exact.Zip(before, (a, b) => (a - b) * (a - b)).Average()));
                }),
            }
        );

        integrator.AdvanceTo(1);

        integrator.Statistics.AcceptedSteps.Should().BeLessThan(100, "the steps are far longer than the stiff time scale");
        worst.Should().BeInRange(0.5 * Tolerance, 1.2 * Tolerance);
    }
}
