using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;

namespace Splitting.Tests.Integration;

/// <summary>Each error names the argument, its value and the cure.</summary>
public class ArgumentTests
{
    private static readonly ISplitOperator One = Scalar.Term((_, y) => -y),
        Two = SplitOperator.Create(2, (_, _, _) => { });
    private static readonly CartesianGrid Line = new(Axis.Uniform(0, 1, 5));
    private static readonly Kinetics Cooling = Kinetics.Define(1, (_, y, rate) => rate[0] = -Expr.Parameter("k") * y[0]);

    private static readonly Dictionary<string, Action> Mistakes = new()
    {
        ["terms is empty; give*"] = () => _ = new SplitProblem(),
        ["terms[1] is null; give*"] = () => _ = new SplitProblem(One, null),
        ["terms[1] has dimension 2 but terms[0] has 1;*"] = () => _ = new SplitProblem(One, Two),
        ["dimension is 0; give*"] = () => SplitOperator.Create(0, (_, _, _) => { }),
        ["matrix is 2 × 3; give*"] = () => SplitOperator.Linear(Matrix<double>.Build.Dense(2, 3)),
        ["matrix[0, 0] is NaN; give*"] = () => SplitOperator.Linear(Matrix<double>.Build.Dense(1, 1, double.NaN)),
        ["y0 has 2 values; give exactly 1*"] = () => new SplitProblem(One).Solve([1, 2], 0, 1),
        ["t0 is -Infinity; give*"] = () => new SplitProblem(One).Solve([1], double.NegativeInfinity, 1),
        ["Steps is 0; give*"] = () => Solve(new() { Steps = 0 }),
        ["StepSize is -0.1; give*"] = () => Solve(new() { StepSize = -0.1 }),
        ["StepSize gives steps of 1E-20,*take longer*"] = () => Solve(new() { StepSize = 1e-20 }),
        ["InitialStep is NaN; give*"] = () => Solve(new() { InitialStep = double.NaN }),
        ["Steps is 2 and StepSize is 0.5; set only one*"] = () => Solve(new() { Steps = 2, StepSize = 0.5 }),
        ["InitialStep is 0.5, but*set only one*"] = () => Solve(new() { Steps = 2, InitialStep = 0.5 }),
        ["MaxThreads is 0; give*"] = () => Solve(new() { MaxThreads = 0 }),
        ["RelativeTolerance is 1E-20; give*"] = () => Solve(new() { RelativeTolerance = 1e-20 }),
        ["*both 0 for component 0; make*"] = () => Solve(new() { RelativeTolerance = 0, AbsoluteTolerance = 0 }),
        ["AbsoluteTolerances has 2 values; give*"] = () => Solve(new() { AbsoluteTolerances = [1, 1] }),
        ["RelativeTolerances[0] is NaN; give*"] = () => Solve(new() { RelativeTolerances = [double.NaN] }),
        ["OutputTimes[1] is 1.5; give*"] = () => Solve(new() { OutputTimes = [0, 1.5] }),
        ["OutputTimes[0] is NaN; give*"] = () => Solve(new() { OutputTimes = [double.NaN] }),
        ["OutputTimes[1] is 0.2, after 0.5; sort*"] = () => Solve(new() { OutputTimes = [0.5, 0.2] }),
        ["Breakpoints[0] is NaN; give*"] = () => Solve(new() { Breakpoints = [double.NaN] }),
        ["OutputTimes is set*call AdvanceTo*"] = () =>
            _ = new Integrator(new(One), new Lie(), [1], 0, new() { OutputTimes = [1] }),
        ["index is 2; give an index from 0 to 1*"] = () => _ = Solve(null)[2],
        ["*Exponential needs a term made by SplitOperator.Linear*"] = () =>
            new SplitProblem(One.WithSubSolver(SubSolver.Exponential)).Solve([1], 0, 1),
        ["StiffTerm is 1; give*"] = () => new SplitProblem(One).Solve(new Strang { StiffTerm = 1 }, [1], 0, 1),
        ["terms is [0, 0]; give*"] = () => new Lie().InOrder(0, 0),
        ["InOrder lists 2 terms, but the problem has 1;*"] = () =>
            new SplitProblem(One).Solve(new Lie().InOrder(1, 0), [1], 0, 1),
        ["Column 1 of stages sums to 0.9; make*"] = () => _ = new SplittingTable(2, [0.5, 0.9], [0.5, 0]),
        ["The table has 2 columns for 1 terms; give*"] = () =>
            new SplitProblem(One).Solve(new SplittingTable(1, [1, 1]), [1], 0, 1),
        ["The weights of tables sum to 0.5; make*"] = () => SplittingTable.Average(1, (0.5, new SplittingTable(1, [1, 1]))),
        ["Yoshida takes a sub-step of -0.176 h, but term 0 (Diffusion) cannot run backward; *Richardson*"] = () =>
            _ = new Integrator(new(new Diffusion(Line, 1), new Diffusion(Line, 0)), new Yoshida(), new double[5], 0),
        ["InnerOrder is 0; give*"] = () => new SplitProblem(One).Solve(new Richardson(new Lie()) { InnerOrder = 0 }, [1], 0, 1),
        ["theta is 2; give*"] = () => SubSolver.Theta(2),
        ["steps is [0, 4]; give*"] = () => Study.Convergence(new(One), new Lie(), [1], 0, 1, [4, 0]),
        ["Reference has 2 values; give exactly 1*"] = () =>
            Study.Convergence(new(One), new Lie(), [1], 0, 1, [4], new() { Reference = [1, 2] }),
        ["Local is set*give Exact*"] = () =>
            Study.Convergence(new(One), new Lie(), [1], 0, 1, [4], new() { Reference = [1], Local = true }),
        ["tolerances is empty or holds 2; give*"] = () => Study.WorkPrecision(new(One), new Lie(), [1], 0, 1, [2]),
        ["count is 1; give 2*"] = () => Quadrature.Lobatto(1),
        ["corrections is -1; give*"] = () => SpectralDeferredCorrection.Classic(Quadrature.Lobatto(2), -1),
        ["End is LastNode, but GaussLegendre(2) has no node at 1;*"] = () =>
            Sdc(new() { Quadrature = Quadrature.GaussLegendre(2), End = SdcEnd.LastNode }),
        ["Starter is Sbdf(5), but*lower its order*"] = () => Sdc(new() { Starter = SdcStarter.Sbdf(5) }),
        ["Corrections is 0, and Sbdf(2) ended by quadrature*"] = () =>
            Sdc(
                new()
                {
                    Starter = SdcStarter.Sbdf(2),
                    Corrections = 0,
                    End = SdcEnd.Quadrature,
                }
            ),
        ["*does not converge when Inconsistent;*"] = () =>
            Sdc(new() { Sweep = SdcSweep.NeighboringProblem, Inconsistent = true }),
        ["*stays at order 1 unless*"] = () => Sdc(new() { Sweep = SdcSweep.NeighboringProblem, Starter = SdcStarter.Sbdf(2) }),
        ["*the order is 0; add*"] = () => Sdc(new() { Starter = SdcStarter.Constant, Corrections = 0 }),
        ["*MIN-SR-S coefficients*use fewer nodes*"] = () =>
            Sdc(new() { Quadrature = Quadrature.RadauRight(40), Sweep = SdcSweep.MinSrS }),
        ["approximation has dimension 2; give*"] = () => new SplitProblem(One).Preconditioned(Two),
        ["order is 3; give*"] = () => Derivative.First(Line, order: 3),
        ["order is 6, which needs 7 points*"] = () => Derivative.First(Line, order: 6),
        ["MaxStep is 0; give*"] = () => Solve(new() { MaxStep = 0 }),
        ["index is 0, but there are no outputs; use*"] = () => _ = Solve(new() { OutputTimes = [] })[0],
        ["terms are on grids of 5 points (0, 0.25 … 1) and of 5 × 2 points (*); give*"] = () =>
            _ = new SplitProblem(new Diffusion(Line, 1, 1), new Diffusion(new(Line.Axes[0], Axis.Uniform(0, 1, 2)), 1)),
        ["Quadrature is Lobatto(3)*give Quadrature.RadauRight*"] = () =>
            new SplitProblem(One).Solve(new DeferredCorrectionSplitting { Quadrature = Quadrature.Lobatto(3) }, [1], 0, 1),
        ["Corrections is 0*stand-ins only; give*"] = () =>
            new SplitProblem(One.WithStandIn(One)).Solve(new DeferredCorrectionSplitting { Corrections = 0 }, [1], 0, 1),
        ["standIn has dimension 2; give*"] = () => One.WithStandIn(Two),
        ["Theta is 0; give*"] = () => new SplitProblem(One).Solve(new Douglas { Theta = 0 }, [1], 0, 1),
        ["Columns is 1; give*"] = () => new SplitProblem(One).Solve(new ExtrapolatedDouglas { Columns = 1 }, [1], 0, 1),
        ["velocity has 2 values; give exactly 1*"] = () => _ = new Advection(Line, [1, 2]),
        ["boundary is Robin*give*"] = () => new Advection(Line, [1]).WithBoundary(GridSide.XLower, Boundary.Robin(1, 0)),
        ["boundary is OneSided*use an AxisTerm*"] = () => new Diffusion(Line, 1).WithBoundary(GridSide.XLower, Boundary.OneSided),
        ["axis is 1; give*"] = () => _ = new AxisTerm(Line, 1),
        ["MinStep is 2, above MaxStep or InitialStep; make*"] = () => Solve(new() { MinStep = 2, MaxStep = 1 }),
        ["MinStep is 2, but Steps or StepSize fixes*"] = () => Solve(new() { MinStep = 2, Steps = 1 }),
        ["species is 100000; give at most 1000*"] = () => Kinetics.Define(100_000, (_, _, _) => { }),
        ["y0 has 1 values; give exactly 2000000000*"] = () =>
            new SplitProblem(SplitOperator.Create(2_000_000_000, (_, _, _) => { })).Solve([1], 0, 1),
        ["*work array of 3000000000 values*an array holds*"] = () => Sizes.Of(3, 1_000_000_000),
        ["OutputTimes has 1000000 times, whose states need 8000 GB*give an Observer*"] = () =>
            new SplitProblem(SplitOperator.Create(1_000_000, (_, _, _) => { })).Solve(
                new Lie(),
                new double[1_000_000],
                0,
                1,
                new() { Steps = 1, OutputTimes = new double[1_000_000] }
            ),
        ["y0[0] is -1, but the options keep it non-negative; give*"] = () =>
            new SplitProblem(One).Solve([-1], 0, 1, new() { NonNegative = true }),
        ["DenseOutput is set, but an Integrator*"] = () =>
            _ = new Integrator(new(One), new Lie(), [1], 0, new() { DenseOutput = true }),
        ["StepLimit is 0; give*"] = () => Solve(new() { StepLimit = 0 }),
        ["TimeLimit is 00:00:00; give*"] = () => Solve(new() { TimeLimit = TimeSpan.Zero }),
        ["Events[0] or its Function is null; give*"] = () => Solve(new() { Events = [new(null)] }),
        ["NonNegativeComponents[1] is 9; give*"] = () => Solve(new() { NonNegativeComponents = [0, 9] }),
        ["NonNegative holds for all components*"] = () => Solve(new() { NonNegative = true, NonNegativeComponents = [0] }),
        ["A coefficient is Infinity at (0, 0, 0); give*"] = () => _ = new AxisTerm(Line, 0, b: Coefficient.Of(p => 1 / p.X)),
        ["secondAxis is 0, as is firstAxis;*"] = () => _ = new MixedDerivative(Line, 0, 0, 1),
        ["position is (2, 0, 0); along axis 0 give 0 to 1*"] = () => Line.Interpolate(new double[5], new(2, 0, 0)),
        ["width is 0; give*"] = () => Axis.Stretched(0, 1, 5, 0.5, 0),
        ["points is 1; give 2*"] = () => Axis.Uniform(0, 1, 1),
        ["to is 0 and from is 1; give*"] = () => Axis.Uniform(1, 0, 5),
        ["points[2] is 1, after 1; give*"] = () => Axis.FromPoints([0, 1, 1]),
        ["axes has 0 axes; give*"] = () => _ = new CartesianGrid(),
        ["axes give 8000000000 points*use fewer*"] = () =>
            _ = new CartesianGrid([.. Enumerable.Repeat(Axis.Uniform(0, 1, 2000), 3)]),
        ["species is 2; give an index from 0 to 1*"] = () => Line.Species(new double[10], 2),
        ["coefficients[1] is -1; give*"] = () => _ = new Diffusion(Line, 1, -1),
        ["coefficient is -0.125 at (0.125, 0, 0); give*"] = () => new Diffusion(Line, 1).WithCoefficient(0, p => -p.X),
        ["boundary is Dirichlet*WithoutUpperEnd*"] = () =>
            new Diffusion(Line, 1).WithBoundary(GridSide.XUpper, Boundary.Dirichlet(1)),
        ["side is YLower*give*"] = () => new Diffusion(Line, 1).WithBoundary(GridSide.YLower, Boundary.NoFlux),
        ["side is XLower*periodic*"] = () =>
            new Diffusion(new(Axis.Periodic(0, 1, 4)), 1).WithBoundary(GridSide.XLower, Boundary.NoFlux),
        ["transfer is -1; give*"] = () => Boundary.Robin(-1, 0),
        ["t1 is 0, before 1, but term 0 (Diffusion) cannot run backward*"] = () =>
            new SplitProblem(new Diffusion(Line, 1)).Solve(new double[5], 1, 0),
        ["cells is 0; give*"] = () => _ = new Reaction(0, Cooling),
        ["name is 'K'*give one of 'k'*"] = () => new Reaction(2, Cooling).WithParameter("K", 1),
        ["values has 1 values; give exactly 2*"] = () => new Reaction(2, Cooling).WithParameter("k", [1]),
        ["kinetics reads Expr.Y*"] = () => _ = new Reaction(Line, Kinetics.Define(1, (_, _, rate) => rate[0] = Expr.Y)),
        ["Parameter 'k' has the defaults 1 and 2; give*"] = () =>
            Kinetics.Define(1, (_, _, r) => r[0] = Expr.Parameter("k", 1) + Expr.Parameter("k", 2)),
        ["species[1] is 'A'; give*"] = () => _ = new MassAction("A", "A"),
        ["products names 'C'*give one of A, B*"] = () => new MassAction("A", "B").Add(["A"], ["C"], 1),
        ["rateConstant is -1; give*"] = () => new MassAction("A").Add(["A"], [], -1),
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_mistake_is_refused_with_its_cure(string message) =>
        Mistakes[message].Should().Throw<ArgumentException>().WithMessage(message).Which.ParamName.Should().NotBeNullOrEmpty();

    [Fact]
    public void A_parameter_with_no_value_is_refused_before_a_step() =>
        new SplitProblem(new Reaction(1, Cooling))
            .Invoking(problem => problem.Solve([1], 0, 1))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("Parameter 'k' has no value*WithParameter*");

    private static void Sdc(SpectralDeferredCorrection method) => new SplitProblem(One).Solve(method, [1], 0, 1);

    private static Solution Solve(SolveOptions options) => new SplitProblem(One).Solve([1], 0, 1, options);
}
