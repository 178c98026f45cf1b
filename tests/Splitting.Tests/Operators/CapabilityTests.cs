using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Tests.Operators;

/// <summary>A term's own solvers are used, and the library supplies the ones that it lacks.</summary>
public class CapabilityTests
{
    [Theory]
    [InlineData("flow")]
    [InlineData("implicit")]
    [InlineData("linearized")]
    public void A_class_with_its_own_solvers_is_asked_for_them(string capability)
    {
        var term = new CapableDecay();
        IMethod method = capability == "flow" ? new Strang() : new ImexEuler(Linearized: capability == "linearized");

        Solution solution = new SplitProblem(term).Solve(method, [1], 0, 1, new() { Steps = 4 });

        solution.FinalState.ShouldBeNear([capability == "flow" ? Math.Exp(-1) : Math.Pow(1.25, -4)], 1e-15);
        term.Used.Should().Equal(capability);
    }

    [Fact]
    public void Delegates_give_a_term_its_own_solvers()
    {
        ISplitOperator term = Scalar.Term((_, y) => -y);

        Final(term.WithFlow((_, h, y) => y[0] = 7 * h), new Lie()).Should().Be(7);
        Final(term.WithImplicitSolve((_, gamma, _, y) => (y[0] = 8 * gamma) > 0), new ImexEuler()).Should().Be(8);
        Final(term.WithLinearizedSolve((_, y, gamma, _, x) => (x[0] = 8 * gamma * y[0]) > 0), new ImexEuler(Linearized: true))
            .Should()
            .Be(9);

        static double Final(ISplitOperator t, IMethod method) =>
            new SplitProblem(t).Solve(method, [1], 0, 1, new() { Steps = 1 }).FinalState[0];
    }

    [Fact]
    public void An_exact_flow_yields_to_the_sub_solver_when_there_is_a_source()
    {
        double[] y = [1];
        Runs.TermOf(Scalar.Term((_, v) => -v).WithFlow((_, h, v) => v[0] *= Math.Exp(-h)))
            .TryAdvance(0, 1, y, [3])
            .Should()
            .BeTrue();

        y.ShouldBeNear([3 - 2 / Math.E], 1e-9);
    }

    [Fact]
    public void A_solver_that_refuses_long_steps_gets_shorter_ones()
    {
        ISplitOperator term = Scalar
            .Term((_, y) => -y)
            .WithImplicitSolve((_, gamma, b, y) => (y[0] = b[0] / (1 + gamma)) > 0 && gamma < 0.01);

        Solution solution = new SplitProblem(term).Solve(new ImexEuler(), [1], 0, 1, Numbers.Tolerance(0.1));

        solution.Statistics.AcceptedSteps.Should().BeGreaterThan(100);
        solution.FinalState.ShouldBeNear([Math.Exp(-1)], 2e-3);
    }

    [Fact]
    public void A_flow_that_returns_NaN_is_never_a_success() =>
        new SplitProblem(Scalar.Term((_, _) => 0).WithFlow((_, _, y) => y[0] = double.NaN))
            .Invoking(p => p.Solve([1], 0, 1))
            .Should()
            .Throw<IntegrationException>()
            .WithMessage("Term 0 (Function) gave*NaN*12 shorter steps did not help*");

    [Fact]
    public void An_explicit_term_is_never_solved_for_however_stiff()
    {
        ISplitOperator stiff = Scalar.Term((t, y) => 1e4 * (Math.Cos(t) - y));

        new SplitProblem(stiff.AsExplicit()).Solve([1], 0, 1).Statistics.Terms[0].LinearSolves.Should().Be(0);
        new SplitProblem(stiff).Solve([1], 0, 1).Statistics.Terms[0].LinearSolves.Should().BePositive();
    }

    [Fact]
    public void A_linear_term_keeps_its_own_copy_of_the_matrix()
    {
        Matrix<double> matrix = Matrix<double>.Build.SparseOfArray(
            new[,]
            {
                { 0, 2.0 },
                { -3, 0 },
            }
        );
        ISplitOperator term = SplitOperator.Linear(matrix, (t, g) => g[1] += t);
        matrix[0, 1] = 100;

        term.Slope(5, [1, 10]).Should().Equal(20, 2);
    }

    [Theory]
    [InlineData(1e-3, 2)]
    [InlineData(1, 100)]
    [InlineData(1e6, 1)]
    public void Newton_solves_a_strongly_nonlinear_equation_from_a_poor_guess(double gamma, double guess)
    {
        double[] y = [guess];
        Runs.TermOf(Scalar.Term((_, v) => -v * v * v - Math.Sqrt(v))).TrySolve(0, gamma, [2], y).Should().BeTrue();

        (y[0] + gamma * (y[0] * y[0] * y[0] + Math.Sqrt(y[0])))
            .Should()
            .BeApproximately(2, 0.5e-9 * Math.Max(1, gamma * gamma / 1e3));
    }

    [Fact]
    public void Newton_is_not_fooled_by_a_Jacobian_from_a_stiffer_time()
    {
        Term term = Runs.TermOf(Scalar.Term((t, v) => (t < 1 ? -1e12 : -1) * v), tolerance: 1e-6);
        double[] y = [1];
        term.TrySolve(0, 1, [1], y).Should().BeTrue();

        y[0] = 1;
        term.TrySolve(2, 1, [1], y).Should().BeTrue();

        y.ShouldBeNear([0.5], 1e-7);
    }

    private sealed class CapableDecay
        : IHasFlow,
            IHasImplicitSolve,
            IHasLinearizedSolve,
            IFlowSolver,
            IImplicitSolver,
            ILinearizedSolver
    {
        public List<string> Used { get; } = [];

        public int Dimension => 1;

        public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt) => dydt[0] = -y[0];

        public IFlowSolver CreateFlowSolver(SolverContext context) => Use("flow", context);

        public IImplicitSolver CreateImplicitSolver(SolverContext context) => Use("implicit", context);

        public ILinearizedSolver CreateLinearizedSolver(SolverContext context) => Use("linearized", context);

        public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source) => (y[0] *= Math.Exp(-h)) > 0;

        public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y) => TrySolve(gamma, b, y);

        public bool TryLinearize(double t, ReadOnlySpan<double> y) => true;

        public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) => double.IsFinite(x[0] = b[0] / (1 + gamma));

        private CapableDecay Use(string capability, SolverContext context)
        {
            context.ErrorNorm([1e-7], [1]).Should().BeApproximately(1, 0.01, "inner solvers work to a tenth of the tolerance");
            Used.Add(capability);
            return this;
        }
    }
}
