using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Splitting.LinearAlgebra;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Operators;

public class StructuredSolveTests
{
    [Fact]
    public void A_shuffled_band_is_found_and_solved_with_pivoting()
    {
        Gen.Select(Gen.Int[30, 90], Gen.Int[0, 3], Gen.Int)
            .Seeded(161)
            .Sample(
                (n, width, seed) =>
                {
                    var random = new Random(seed);
                    int[] place = [.. Enumerable.Range(0, n)];
                    random.Shuffle(place);
                    Matrix<double> a = Matrix<double>.Build.Dense(n, n);
                    for (int i = 0; i < n; i++)
                    {
                        for (int j = Math.Max(i - width, 0); j <= Math.Min(i + width, n - 1); j++)
                            a[place[i], place[j]] = random.NextDouble() - 0.5;
                    }

                    SparseRows rows = SparseRows.Of(a, "a");
                    ReorderedBandLu factors = ReorderedBandLu.For(rows);
                    (double[] b, double[] x) = (Numbers.Random(n, seed), Numbers.Random(n, seed));

                    factors.TryFactor(rows, shift: 0, gamma: -1).Should().BeTrue();
                    factors.SolveInPlace(x, new double[n]);

                    (a * Vector<double>.Build.Dense(x)).ShouldBeNear(b, 1e-13 * (1 + x.Max(Math.Abs)));
                    factors.DeterminantIsNegative.Should().Be(a.Determinant() < 0);
                },
                iter: 60,
                threads: 1
            );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Reaction_and_transport_on_a_line_have_an_exact_narrow_band(bool periodic)
    {
        var grid = new CartesianGrid(periodic ? Axis.Periodic(0, 1, 500) : Axis.Stretched(0, 1, 500, 0.3, 0.2));
        ISplitOperator[] parts =
        [
            new Reaction(grid, BelousovZhabotinsky.Kinetics),
            new Diffusion(grid, 1, 0, 2).WithCoefficient(0, p => 1 + p.X),
            new Advection(grid, [Coefficient.Of(p => 1 + p.X)], species: 3),
        ];
        Term sum = Runs.TermOf(SplitOperator.Sum(parts));
        (double[] y, double[] v, double[] product) = (Numbers.Random(1500, 1, 0.5, 1), Numbers.Random(1500, 2), new double[1500]);

        SparseRows jacobian = sum.CreateJacobianMatrix().At(0, y, out _);

        // F is quadratic, so a central difference of any length is exact.
        jacobian.MultiplyAdd(2, v, product);
        double[] above = SplitOperator.Sum(parts).Slope(0, [.. y.Zip(v, (a, b) => a + b)]);
        double[] below = SplitOperator.Sum(parts).Slope(0, [.. y.Zip(v, (a, b) => a - b)]);
        product.ShouldBeNear(above.Zip(below, (a, b) => a - b), 1e-7);
        sum.Context.Counters.Evaluations.Should().Be(0);
        IShiftedFactors.For(jacobian).Should().BeOfType<ReorderedBandLu>();
    }

    [Theory]
    [InlineData("band")]
    [InlineData("entries")]
    [InlineData("mass first")]
    public void A_declared_pattern_costs_a_few_evaluations(string how)
    {
        const int N = 20_000;
        ISplitOperator term = how switch
        {
            "band" => Chain(N).WithBandwidth(lower: 2, upper: 1),
            "entries" => Chain(N).WithSparsity(Enumerable.Range(2, N - 3).SelectMany(i => new[] { (i, i - 2), (i, i + 1) })),
            _ => Chain(N).WithMass(Matrix<double>.Build.SparseIdentity(N)).WithBandwidth(2, 1),
        };

        SolveChain(term).Should().BeLessThanOrEqualTo(2 * 3 + 5);
    }

    [Fact]
    public void A_declaration_that_leaves_entries_out_is_mended() =>
        SolveChain(Chain(500).WithBandwidth(1, 1)).Should().BeGreaterThan(20);

    [Fact]
    public void A_pattern_outside_the_matrix_is_refused()
    {
        FluentActions
            .Invoking(() => Chain(9).WithSparsity([(1, 9)]))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*(1, 9)*0 to 8*");
        FluentActions
            .Invoking(() => Chain(9).WithBandwidth(-1, 0))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("lower is -1*");
        FluentActions
            .Invoking(() => Chain(99_999).WithBandwidth(int.MaxValue, 0))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*narrower*");
    }

    private static ISplitOperator Chain(int n) => SplitOperator.Create(n, (_, y, dydt) =>
        {
            for (int i = 2; i < n - 1; i++)
                dydt[i] = y[i - 2] * y[i + 1] - 5 * y[i];
        });

    /// <summary>Checks one linearised solve, and returns the evaluations that it took.</summary>
    private static long SolveChain(ISplitOperator chain)
    {
        int n = chain.Dimension;
        Term term = Runs.TermOf(chain);
        (double[] y, double[] x, double[] found) = (Numbers.Random(n, 1, 0.5, 1), Numbers.Random(n, 2), new double[n]);
        double[] b =
        [
            .. x.Select(
                (value, i) => i < 2 || i == n - 1 ? value : value - (x[i - 2] * y[i + 1] + y[i - 2] * x[i + 1] - 5 * value)
            ),
        ];

        (term.TryLinearize(0, y) && term.TrySolveLinearized(1, b, found)).Should().BeTrue();

        found.ShouldBeNear(x, 1e-8);
        return term.Context.Counters.Evaluations;
    }
}
