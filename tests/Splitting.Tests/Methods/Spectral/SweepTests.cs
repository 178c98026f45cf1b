using MathNet.Numerics.LinearAlgebra;
using Splitting.Methods;
using Splitting.Pde;

namespace Splitting.Tests.Methods;

public class SweepTests
{
    public static TheoryData<SdcSweep> Sweeps => [.. Enum.GetValues<SdcSweep>()];

    [Fact]
    public void The_fast_sweeps_have_their_published_coefficients()
    {
        SweepMatrices
            .Implicit(Quadrature.RadauRight(3), SdcSweep.Lu)[0]
            .ToRowMajorArray()
            .ShouldBeNear(
                [0.196815477223660, 0, 0, 0.394424314739087, 0.423408435702613, 0, 0.376403062700467, 0.637820151279948, 0.2],
                1e-14
            );
        SweepMatrices
            .Implicit(Quadrature.RadauRight(3), SdcSweep.MinSrS)[0]
            .Diagonal()
            .ShouldBeNear([0.1040499402500167, 0.3328127454285067, 0.4812901402100924], 1e-13);
    }

    [Theory]
    [MemberData(nameof(Sweeps))]
    public void The_collocation_solution_is_a_fixed_point(SdcSweep sweep)
    {
        Matrix<double>[] parts = [.. Enumerable.Range(0, 3).Select(j => CreateMatrix.Dense(2, 2, Numbers.Random(4, j)))];
        ISplitOperator[] terms =
        [
            SplitOperator.Linear(parts[0]),
            SplitOperator.Linear(parts[1]).AsExplicit(),
            SplitOperator.Linear(parts[2]),
        ];
        var variants =
            from family in new[] { "gauss", "radau_right", "radau_left", "lobatto" }
            from separately in new[] { false, true }
            from inconsistent in new[] { false, sweep != SdcSweep.NeighboringProblem }
            select SpectralDeferredCorrection.Classic(ReferenceFile.Rule(family, 4), 1) with
            {
                Sweep = sweep,
                SolveTermsSeparately = separately,
                Inconsistent = inconsistent,
            };
        foreach (SpectralDeferredCorrection method in variants)
        {
            Vector<double> exact = Collocate(method.Quadrature, 0.7 * (parts[0] + parts[1] + parts[2]), [1, 2]);
            var stepper = (SdcStepper)method.CreateStepper(Runs.ContextOf(terms, 1e-14));

            // The neighbouring-problem form measures from the starter's values, which its first sweep notes.
            stepper.TryStep(0, 0.7, [1, 2], new double[2]).Should().BeTrue();
            for (int k = 0; k < 4; k++)
                exact.SubVector(2 * k, 2).ToArray().CopyTo(stepper.Nodes.Values[k], 0);
            stepper.Nodes.TryEvaluateAll().Should().BeTrue();
            for (int number = 1; number < 6; number++)
                stepper.Sweeper.Sweep(number);

            stepper.Nodes.Values.SelectMany(value => value).ShouldBeNear(exact, 1e-12);
        }
    }

    // Sweeps from a constant start until the nodes are within 1e-10 of the collocation solution, for 3, 5 and 8 nodes. The
    // counts are from an independent implementation. GMRES in Anderson's form ends with a sweep, so it may need one fewer.
    [Theory]
    [InlineData(SdcSweep.Euler, 0, 24, 59, 163)]
    [InlineData(SdcSweep.Lu, 0, 11, 15, 21)]
    [InlineData(SdcSweep.MinSrS, 0, 14, 22, 34)]
    [InlineData(SdcSweep.MinSrFlex, 0, 14, 22, 39)]
    [InlineData(SdcSweep.Euler, 50, 14, 23, 33)]
    [InlineData(SdcSweep.Lu, 50, 11, 14, 18)]
    public void The_heat_equation_takes_the_known_number_of_sweeps(SdcSweep sweep, int depth, int three, int five, int eight)
    {
        var heat = new Diffusion(new CartesianGrid(Axis.Interior(0, 1, 49)), 1);
        Matrix<double> laplacian = CreateMatrix.Dense(49, 49, (i, j) => i == j ? -5000
            : Math.Abs(i - j) == 1 ? 2500.0
            : 0);
        double[] start = [.. Enumerable.Repeat(1.0, 49)];
        foreach ((int count, int expected) in new[] { (3, three), (5, five), (8, eight) })
        {
            Vector<double> exact = Collocate(Quadrature.RadauRight(count), 0.1 * laplacian, start);
            var method = new SpectralDeferredCorrection
            {
                Quadrature = Quadrature.RadauRight(count),
                Starter = SdcStarter.Constant,
                Sweep = sweep,
                GmresDepth = depth,
                Corrections = 1,
            };

            // A tolerance that is mostly absolute weighs all the components alike.
            var stepper = (SdcStepper)method.CreateStepper(Runs.ContextOf([heat], 1e-12));
            stepper.TryStep(0, 0.1, start, new double[49]).Should().BeTrue();
            int sweeps = 1;
            while (sweeps < 200 && !(Numbers.Distance(stepper.Nodes.Values.SelectMany(value => value), exact) <= 1e-10))
                stepper.Sweeper.Sweep(sweeps++);

            sweeps.Should().BeInRange(depth > 0 ? expected - 1 : expected, expected, $"there are {count} nodes");
        }
    }

    [Theory]
    [MemberData(nameof(Sweeps))]
    public void Each_sweep_gains_at_least_one_order(SdcSweep sweep)
    {
        for (int corrections = 1; corrections <= 3; corrections++)
        {
            SdcReferenceTests
                .Problem("vdp_forced")
                .LimitingOrder(new SpectralDeferredCorrection { Sweep = sweep, Corrections = corrections })
                .Should()
                .BeGreaterThan(corrections + 0.8);
        }
    }

    [Fact]
    public void A_linear_term_keeps_one_factorisation_for_each_node()
    {
        var heat = new SplitProblem(new Diffusion(new CartesianGrid(Axis.Interior(0, 1, 49)), 1));

        heat.Solve(
                SpectralDeferredCorrection.Classic(Quadrature.RadauRight(4), 5),
                Numbers.Random(49, 1),
                0,
                1,
                new() { Steps = 20 }
            )
            .Statistics.Terms[0]
            .Factorizations.Should()
            .Be(4);
    }

    private static Vector<double> Collocate(Quadrature rule, Matrix<double> hA, double[] start) =>
        (
            CreateMatrix.DenseIdentity<double>(rule.Nodes.Length * start.Length) - rule.IntegrationMatrix().KroneckerProduct(hA)
        ).Solve(CreateVector.DenseOfEnumerable(Enumerable.Repeat(start, rule.Nodes.Length).SelectMany(value => value)));
}
