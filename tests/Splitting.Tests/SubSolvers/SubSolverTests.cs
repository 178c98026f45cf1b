using MathNet.Numerics.LinearAlgebra;
using Splitting.Problems;
using Splitting.SubSolvers;
using static Splitting.Tests.SubSolvers.Manufactured;

namespace Splitting.Tests.SubSolvers;

public class SubSolverTests
{
    private static readonly Dictionary<string, (SubSolver Solver, Func<Term, EmbeddedScheme> Scheme, int Order)> Solvers = new()
    {
        ["Automatic"] = (SubSolver.Automatic, term => new StiffnessSwitch(term), 5),
        ["DormandPrince"] = (SubSolver.DormandPrince, term => new DormandPrinceScheme(term), 5),
        ["Rosenbrock"] = (SubSolver.Rosenbrock, term => new RosenbrockScheme(term, Rodas.Fourth), 4),
        ["Rosenbrock5"] = (SubSolver.Rosenbrock5, term => new RosenbrockScheme(term, Rodas.Fifth), 5),
        ["Radau5"] = (SubSolver.Radau5, term => new RadauScheme(term), 5),
        ["Rock4"] = (SubSolver.Rock4, term => new Rock4Scheme(term), 4),
        ["Rkc2"] = (SubSolver.Rkc2, term => new Rkc2Scheme(term), 2),
    };

    public static TheoryData<string> Names => [.. Solvers.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void It_shows_its_order_and_that_of_its_estimate(string name)
    {
        (double Error, double Estimate) coarse = FixedSteps(name, 32),
            fine = FixedSteps(name, 64);

        Math.Log2(coarse.Error / fine.Error).Should().BeApproximately(Solvers[name].Order, 0.25);
        Math.Log2(coarse.Estimate / fine.Estimate)
            .Should()
            .BeApproximately(Solvers[name].Scheme(Runs.TermOf(Forced)).ErrorOrder, 0.25);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_meets_the_tolerance_forward_and_backward(string name)
    {
        var problem = new SplitProblem(Forced.WithSubSolver(Solvers[name].Solver));
        foreach (double tolerance in new[] { 1e-3, 1e-6, 1e-8 })
        {
            problem.Solve(Exact(0), 0, 5, Numbers.Tolerance(tolerance)).FinalState.ShouldBeNear(Exact(5), 3 * tolerance);
            problem.Solve(Exact(1), 1, 0.5, Numbers.Tolerance(tolerance)).FinalState.ShouldBeNear(Exact(0.5), 3 * tolerance);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_stays_inside_its_interval_and_ends_in_an_error_on_NaN_or_blow_up(string name)
    {
        SplitProblem With(Func<double, double, double> f) => new(Scalar.Term(f).WithSubSolver(Solvers[name].Solver));

        With((t, y) => t is < 0.1 or > 0.7 ? throw new InvalidDataException() : 100 * (t - y))
            .Solve([0.09], 0.1, 0.7)
            .FinalState.ShouldBeNear([0.69], 1e-6);
        Assert
            .Throws<IntegrationException>(() => With((t, _) => t < 0.5 ? 1 : double.NaN).Solve([0], 0, 1))
            .LastState.ShouldBeNear([0.5], 1e-3);
        Assert
            .Throws<IntegrationException>(() => With((_, y) => y * y).Solve([1], 0, 2, Numbers.Tolerance(1e-4)))
            .Time.Should()
            .BeApproximately(1, 1e-2);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_adds_a_source(string name)
    {
        double[] y = [0];
        Runs.TermOf(Scalar.Term((_, v) => -v * v).WithSubSolver(Solvers[name].Solver), 1e-8)
            .TryAdvance(0, 1, y, [4])
            .Should()
            .BeTrue();

        y.ShouldBeNear([2 * Math.Tanh(2)], 1e-7);
    }

    [Theory]
    [InlineData("Automatic", 1e9, 3000)]
    [InlineData("Rosenbrock", 1e9, 3000)]
    [InlineData("Radau5", 1e9, 3000)]
    [InlineData("Rock4", 1e6, 600_000)]
    [InlineData("Rkc2", 1e6, 150_000)]
    public void A_stiff_solver_is_not_held_to_the_fast_time_scale(string name, double rate, long evaluations)
    {
        ISplitOperator term = Scalar.Term((t, y) => rate * (Math.Cos(t) - y) - Math.Sin(t)).WithSubSolver(Solvers[name].Solver);

        Solution solution = new SplitProblem(term).Solve([3], 0, 1, Numbers.Tolerance(1e-5));

        solution.FinalState.ShouldBeNear([Math.Cos(1)], 1e-5);
        solution.Statistics.Terms[0].Evaluations.Should().BeLessThan(evaluations);
    }

    [Fact]
    public void The_automatic_choice_returns_to_explicit_steps_when_the_stiffness_has_gone()
    {
        ISplitOperator term = Scalar.Term((t, y) => 1e6 * Math.Exp(-20 * t) * (Math.Cos(t) - y) - Math.Sin(t));

        TermStatistics work = new SplitProblem(term).Solve([1], 0, 500, Numbers.Tolerance(1e-6)).Statistics.Terms[0];

        work.Jacobians.Should().BeInRange(1, work.SubSteps / 5);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Robertson_as_a_plain_function_matches_the_published_solution(bool withJacobian)
    {
        RightHandSide rates = (_, y, dydt) =>
        {
            (dydt[0], dydt[2]) = (-0.04 * y[0] + 1e4 * y[1] * y[2], 3e7 * y[1] * y[1]);
            dydt[1] = -dydt[0] - dydt[2];
        };
        ISplitOperator term = !withJacobian ? SplitOperator.Create(3, rates) : SplitOperator.Create(3, rates, (_, y, j) =>
            {
                (j[0, 0], j[0, 1], j[0, 2], j[2, 1]) = (-0.04, 1e4 * y[2], 1e4 * y[1], 6e7 * y[1]);
                for (int k = 0; k < 3; k++)
                    j[1, k] = -j[0, k] - j[2, k];
            });
        ReferenceProblem robertson = Robertson.Standard() with { Problem = new SplitProblem(term) };

        Solution solution = robertson.Solve(new Strang(), new() { AbsoluteTolerance = 1e-18 });

        robertson.Error(solution.FinalState).Should().BeLessThan(1e-5);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.3)]
    [InlineData(40)]
    public void The_exponential_is_exact_for_a_stiff_defective_matrix_in_every_component(double t)
    {
        Matrix<double> a = Matrix<double>.Build.DenseOfArray(
            new[,]
            {
                { -1, 1, 0 },
                { 0, -1, 0 },
                { 0, 1e9, -1e9 },
            }
        );

        double[] y = new SplitProblem(SplitOperator.Linear(a)).Solve([0, 1, 0], 0, t).FinalState;

        double[] exact = [t * Math.Exp(-t), Math.Exp(-t), (Math.Exp(-t) - Math.Exp(-1e9 * t)) / (1 - 1e-9)];
        y.Zip(exact, (found, wanted) => found / wanted).ShouldBeNear([1, 1, 1], 1e-13);
    }

    [Theory]
    [InlineData(1e10, 86_400)]
    [InlineData(1e20, 1)]
    public void The_exponential_loses_no_mass_in_a_fast_equilibrium(double rate, double t) => new SplitProblem(
            SplitOperator.Linear(
                rate
                    * Matrix<double>.Build.DenseOfArray(
                        new[,]
                        {
                            { -1, 3.0 },
                            { 1, -3 },
                        }
                    )
            )
        ).Solve([1, 0], 0, t).FinalState.ShouldBeNear([0.75, 0.25], 1e-10);

    [Theory]
    [InlineData("Rosenbrock")]
    [InlineData("Radau5")]
    public void An_implicit_solver_does_not_damp_a_tiny_seed_of_a_growing_mode(string name) =>
        new SplitProblem(Scalar.Term((_, y) => 1e4 * y * (1 - y)).WithSubSolver(Solvers[name].Solver))
            .Solve([1e-12], 0, 10)
            .FinalState.ShouldBeNear([1], 1e-6);

    [Fact]
    public void A_wrong_Jacobian_costs_time_and_not_the_answer() =>
        new SplitProblem(
            SplitOperator
                .Create(1, (_, y, dydt) => dydt[0] = -y[0], (_, _, j) => j[0, 0] = -1e8)
                .WithSubSolver(SubSolver.Rosenbrock)
        )
            .Solve([1], 0, 1)
            .FinalState.ShouldBeNear([1 / Math.E], 1e-6);

    [Fact]
    public void The_exponential_follows_a_forcing_that_resonates()
    {
        Matrix<double> a = Matrix<double>.Build.DenseOfArray(
            new[,]
            {
                { 0, 1.0 },
                { -1, 0 },
            }
        );
        ISplitOperator term = SplitOperator.Linear(a, (t, g) => g[1] = 2 * Math.Cos(t)).WithSubSolver(SubSolver.Exponential);

        new SplitProblem(term)
            .Solve([0, 0], 0, 50, Numbers.Tolerance(1e-9))
            .FinalState.ShouldBeNear([50 * Math.Sin(50), Math.Sin(50) + 50 * Math.Cos(50)], 1e-8);
    }

    private static (double Error, double Estimate) FixedSteps(string name, int steps)
    {
        Term term = Runs.TermOf(Forced, tolerance: 1e-14);
        EmbeddedScheme scheme = Solvers[name].Scheme(term);
        double[] y = Exact(0.5),
            next = new double[2];
        double h = 1.0 / steps,
            estimate = 0;
        for (int i = 0; i < steps; i++, (y, next) = (next, y))
        {
            var point = new FlowPoint(term, 0.5 + i * h, y, Forced.Slope(0.5 + i * h, y), [], h);
            scheme.Prepare(point);
            estimate = Math.Max(estimate, scheme.Attempt(point, h, next));
        }

        return (Numbers.Distance(y, Exact(1.5)), estimate);
    }
}
