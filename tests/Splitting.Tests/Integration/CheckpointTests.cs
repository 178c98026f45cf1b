using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Integration;

/// <summary>A run that is saved and loaded at every stop, beside one that never is.</summary>
public class CheckpointTests
{
    private static readonly CartesianGrid Line = new(Axis.Uniform(0, 1, 30));
    private static readonly CartesianGrid Square = new(Axis.Uniform(0, 1, 7), Axis.Periodic(0, 1, 6));
    private static readonly Kinetics Logistic = Kinetics.Define(1, (t, y, rate) => rate[0] = 30 * y[0] * (1 - y[0]) * (1 + t));

    public static TheoryData<string, string> Cases
    {
        get
        {
            var data = new TheoryData<string, string>();
            foreach (object[] row in AllMethods.Product("grid", "growing pattern", "given Jacobian", "events", "fixed steps"))
            {
                if (AllMethods.IsForward((string)row[0]) || row[1] is "events")
                    data.Add((string)row[0], (string)row[1]);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_method_goes_on_with_the_same_bits(string method, string kind)
    {
        var options = new SolveOptions { RelativeTolerance = 3e-3, AbsoluteTolerance = 1e-4 };
        (ISplitOperator[] terms, options) = kind switch
        {
            "grid" => ([new Reaction(Square, Logistic), new Diffusion(Square, 0.3)], options with { Breakpoints = [0.1] }),
            "growing pattern" => ([Chain(false), Damping(30)], options),
            "given Jacobian" => (
                [Chain(true), Damping(30)],
                options with
                {
                    Controller = StepController.AyatiDupont,
                    InitialStep = 1e-3,
                }
            ),
            "events" => (
                [Scalar.Term((t, y) => 9 * Math.Cos(40 * t) * y), Scalar.Term((_, y) => -y * y)],
                options with
                {
                    Events = [new((_, y) => y[0] - 0.3), new((t, _) => t - 0.13) { Action = (_, y) => y[0] *= 0.9 }],
                }
            ),
            _ => ((ISplitOperator[])[Chain(false), Damping(30)], options with { Steps = 12 }),
        };

        ShouldContinue(new SplitProblem(terms), AllMethods.Get(method), options);
    }

    [Theory]
    [InlineData("sub-solvers")]
    [InlineData("nested")]
    [InlineData("opaque cells")]
    [InlineData("moving boundary")]
    [InlineData("stand-in")]
    [InlineData("preconditioned")]
    [InlineData("mass")]
    [InlineData("advection")]
    [InlineData("lone term")]
    public void So_does_every_kind_of_term(string kind)
    {
        ISplitOperator reaction = new Reaction(Line, Logistic),
            chain = Chain(false);
        SubSolver[] solvers = [SubSolver.Rock4, SubSolver.Rkc2, SubSolver.Radau5, SubSolver.Theta(0.6), SubSolver.Rosenbrock5];
        var wide = new CartesianGrid(Axis.Uniform(0, 1, 65), Axis.Uniform(0, 1, 63));
        SplitProblem problem = kind switch
        {
            "sub-solvers" => new(solvers.Select(chain.WithSubSolver)),
            "nested" => new(
                SplitOperator.Sum(chain, Damping(30)).WithSubSolver(SubSolver.FromMethod(new Bdf())),
                SplitOperator.Sum(reaction, chain).WithSubSolver(SubSolver.FromMethod(new Douglas(), steps: 2))
            ),
            "opaque cells" => new(
                new Reaction(Line, Kinetics.FromDelegate(1, (_, cell, y, rate) => rate[0] = -cell * y[0] * y[0])),
                chain
            ),
            "moving boundary" => new(
                new Reaction(Square, Logistic),
                new Diffusion(Square, 1).WithBoundary(GridSide.XLower, Boundary.Flux((t, _) => Math.Sin(9 * t)))
            ),
            "stand-in" => new(reaction, chain.WithStandIn(Chain(true))),
            "preconditioned" => new SplitProblem(Chain(false), reaction).Preconditioned(ChainJacobian),
            "mass" => new SplitProblem(chain, reaction).WithMass(Matrix<double>.Build.Sparse(30, 30, (i, j) => i == j ? 1
                    : Math.Abs(i - j) == 1 ? 0.2
                    : 0)),
            "advection" => new(new Diffusion(wide, 1e-3), new Advection(wide, [0.1, 0.05]), new Reaction(wide, Logistic)),
            _ => new(SplitOperator.Create(30, new Diffusion(Line, 5).Evaluate)),
        };

        foreach (
            IMethod method in (IMethod[])
                [new Strang(), new Bdf(), new SpectralDeferredCorrection(), new DeferredCorrectionSplitting()]
        )
        {
            if (kind != "advection" || method is Bdf)
                ShouldContinue(problem, method, new() { RelativeTolerance = 1e-2, AbsoluteTolerance = 1e-3 });
        }
    }

    [Fact]
    public void A_long_line_keeps_its_multistep_history()
    {
        ReferenceProblem wave = BelousovZhabotinsky.Line();
        ShouldContinue(wave.Problem, new Bdf(), Numbers.Tolerance(1e-4), wave.Start);
    }

    private static void ShouldContinue(SplitProblem problem, IMethod method, SolveOptions options, double[] start = null)
    {
        start ??= [.. Enumerable.Range(0, problem.Dimension).Select(i => 0.3 + 0.2 * Math.Sin(i / 3.0))];
        Integrator unbroken = new(problem, method, start, 0, options),
            broken = new(problem, method, start, 0, options);
        foreach (double stop in (double[])[0.02, 0.1, 0.101, 0.15, 0.2])
        {
            using var stream = new MemoryStream();
            broken.Save(stream);
            stream.Position = 0;
            broken = Integrator.Load(stream, problem, method, options);
            broken
                .Statistics.Should()
                .BeEquivalentTo(unbroken.Statistics, same => same.Excluding(s => s.Method).Excluding(s => s.Terms));

            unbroken.AdvanceTo(stop);
            broken.AdvanceTo(stop);

            broken.State.SequenceEqual(unbroken.State).Should().BeTrue($"{method} should have the same bits at {stop}");
            broken.Events.Select(e => e.Time).Should().Equal(unbroken.Events.Select(e => e.Time));
        }
    }

    private static ISplitOperator Damping(int n) => SplitOperator.Create(n, (_, y, dydt) =>
        {
            for (int i = 0; i < n; i++)
                dydt[i] = -y[i] * y[i] * y[(i + 1) % n];
        });

    // A stiff chain with a far coupling that exists only for a while, so the pattern that a run has learnt depends on its past.
    private static ISplitOperator Chain(bool withJacobian)
    {
        return withJacobian ? SplitOperator.Create(30, Rates, ChainJacobian) : SplitOperator.Create(30, Rates);

        static void Rates(double t, ReadOnlySpan<double> y, Span<double> dydt)
        {
            for (int i = 0; i < 30; i++)
                dydt[i] = 100 * (y[Math.Max(i - 1, 0)] - y[i]) - 9 * y[i] * y[i] + Far(t) * y[i * 7 % 30];
        }
    }

    private static double Far(double t) => 3000 * Math.Max(0, (t - 0.01) * (0.08 - t));

    private static void ChainJacobian(double t, ReadOnlySpan<double> y, JacobianEntries jacobian)
    {
        for (int i = 0; i < 30; i++)
        {
            jacobian[i, i] = -100 - 18 * y[i];
            jacobian[i, Math.Max(i - 1, 0)] += 100;
            if (Far(t) > 0)
                jacobian[i, i * 7 % 30] += Far(t);
        }
    }
}
