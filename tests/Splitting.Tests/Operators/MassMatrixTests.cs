using MathNet.Numerics.LinearAlgebra;
using Splitting.LinearAlgebra;

namespace Splitting.Tests.Operators;

public class MassMatrixTests
{
    private static readonly Matrix<double> Small = Matrix<double>.Build.DenseOfRowMajor(
        3,
        3,
        [2, 0.5, 0, 0.25, 1.5, 0.5, 0, -0.5, 1]
    );

    [Theory]
    [MemberData(nameof(AllMethods.Names), MemberType = typeof(AllMethods))]
    public void Every_method_solves_with_a_mass_as_with_its_inverse(string method)
    {
        SplitCase plain = SplittingCases.Problem("forced3");
        Matrix<double> inverse = Small.Inverse();
        SplitCase inverted = plain with
        {
            Parts = Array.ConvertAll(plain.Parts, part =>
                SplitOperator.Create(3, (t, y, dydt) =>
                    (inverse * Vector<double>.Build.Dense(part.Slope(t, [.. y]))).ToArray().CopyTo(dydt)
                )
            ),
        };

        (plain with { Parts = Array.ConvertAll(plain.Parts, part => part.WithMass(Small)) })
            .Solve(AllMethods.Get(method), Numbers.Exactly(6))
            .FinalState.ShouldBeNear(inverted.Solve(AllMethods.Get(method), Numbers.Exactly(6)).FinalState, 1e-8);
    }

    [Theory]
    [InlineData("same")]
    [InlineData("none")]
    [InlineData("other")]
    [InlineData("twice")]
    public void A_sum_is_solved_whatever_mass_its_second_part_has(string kind)
    {
        const int N = 40;
        (Matrix<double> mass, Matrix<double> stiffness) = Line(N);
        Matrix<double> second = Matrix<double>.Build.SparseOfDiagonalArray(Numbers.Random(N, 1, -9, -1));
        Matrix<double>[] masses = kind switch
        {
            "same" => [mass],
            "none" => [],
            "other" => [2 * mass],
            _ => [mass, 30 * mass],
        };
        Term sum = Runs.TermOf(
            SplitOperator.Sum(
                SplitOperator.Linear(-stiffness).WithMass(mass),
                masses.Aggregate(SplitOperator.Linear(second), (term, m) => term.WithMass(m))
            )
        );
        Matrix<double> jacobian = mass.Solve(-stiffness) + masses.Aggregate(second, (j, m) => m.Solve(j));
        (double[] x, double[] found) = (Numbers.Random(N, 2), new double[N]);
        double[] b = [.. (Matrix<double>.Build.DenseIdentity(N) - 1e-3 * jacobian) * Vector<double>.Build.Dense(x)];

        (sum.TryLinearize(0, x) && sum.TrySolveLinearized(1e-3, b, found)).Should().BeTrue();

        found.ShouldBeNear(x, kind is "same" or "none" ? 1e-13 : 1e-7);
    }

    [Fact]
    public void Bilinear_elements_with_ten_thousand_unknowns_have_sparse_factors_and_decay_at_the_exact_rate()
    {
        const int Side = 100;
        (Matrix<double> m, Matrix<double> k) = Line(Side);
        (Matrix<double> mass, Matrix<double> stiffness) = (Product(m, m), Product(m, k) + Product(k, m));
        double[] mode =
        [
            .. Enumerable
                .Range(0, Side * Side)
                .Select(i => double.SinPi((i % Side + 1.0) / (Side + 1)) * double.SinPi((i / Side + 1.0) / (Side + 1))),
        ];

        Solution solution = new SplitProblem(SplitOperator.Linear(-stiffness))
            .WithMass(mass)
            .Solve(new StepDoubling(), mode, 0, 0.05, new() { Steps = 40 });

        solution.FinalState.ShouldBeNear(mode.Select(value => value * Math.Exp(-0.1 * Math.PI * Math.PI)), 1e-4);
        solution.Statistics.Terms[0].Factorizations.Should().Be(2);
        SparseRows rows = SparseRows.Of(mass, "mass");
        IShiftedFactors factors = IShiftedFactors.For(rows);
        factors.Should().BeOfType<SparseLu>().Which.IsComplete.Should().BeTrue();
        factors.EntryCount.Should().BeLessThan(30L * rows.Values.Length);
    }

    [Fact]
    public void A_mass_too_large_for_complete_factors_is_still_solved_to_rounding()
    {
        Matrix<double> m = Line(18).Mass,
            mass = Product(Product(m, m), m);
        double[] x = Numbers.Random(mass.RowCount, 3);
        new SparseLu(SparseRows.Of(mass, "mass")).IsComplete.Should().BeFalse();

        SplitOperator.Linear(mass).WithMass(mass).Slope(0, x).ShouldBeNear(x, 1e-12);
    }

    [Fact]
    public void A_mass_may_need_its_rows_exchanged_or_be_badly_scaled()
    {
        const int N = 100;
        Matrix<double> mass = Matrix<double>.Build.SparseOfIndexed(
            N,
            N,
            Enumerable.Range(0, N).Select(i => (i, i ^ 1, Math.Pow(10, -i)))
        );
        double[] x = Numbers.Random(N, 4);

        SplitOperator.Linear(mass).WithMass(mass).Slope(0, x).ShouldBeNear(x, 1e-15);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(200, false)]
    [InlineData(30, true)]
    public void A_singular_mass_is_refused_even_if_rounding_hides_the_zero_pivot(int side, bool square)
    {
        // Rows that sum to zero.
        Matrix<double> singular = Line(side).Stiffness / 7;
        (singular[0, 0], singular[side - 1, side - 1]) = (-singular[0, 1], -singular[0, 1]);
        singular = square ? Product(singular, Line(side).Mass) : singular;
        ISplitOperator term = SplitOperator.Create(singular.RowCount, (_, _, _) => { });

        FluentActions
            .Invoking(() => term.WithMass(singular))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("mass is singular*invertible*");
        FluentActions
            .Invoking(() => term.WithMass(0 * singular))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("mass is singular*");
    }

    [Fact]
    public void A_mass_that_does_not_fit_the_term_is_refused()
    {
        ISplitOperator term = SplitOperator.Create(3, (_, _, _) => { });

        FluentActions
            .Invoking(() => term.WithMass(Line(4).Mass))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("mass is 4 × 4*3 × 3*");
        FluentActions
            .Invoking(() => term.WithMass(double.NaN * Small))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("mass[0, 0] is NaN*");
        FluentActions
            .Invoking(() => term.WithFlow((_, _, _) => { }).WithMass(Small))
            .Should()
            .Throw<ArgumentException>()
            .WithMessage("*call WithMass first*");
    }

    /// <summary>Linear elements on [0, 1] with zero ends.</summary>
    private static (Matrix<double> Mass, Matrix<double> Stiffness) Line(int n) =>
        (Tridiagonal(n, 1, 4) / (6.0 * (n + 1)), Tridiagonal(n, -1, 2) * (n + 1));

    private static Matrix<double> Tridiagonal(int n, double beside, double diagonal) =>
        Matrix<double>.Build.Sparse(n, n, (i, j) => i == j ? diagonal
            : Math.Abs(i - j) == 1 ? beside
            : 0);

    private static Matrix<double> Product(Matrix<double> a, Matrix<double> b) =>
        Matrix<double>.Build.SparseOfIndexed(
            a.RowCount * b.RowCount,
            a.RowCount * b.RowCount,
            from p in a.EnumerateIndexed(Zeros.AllowSkip)
            from q in b.EnumerateIndexed(Zeros.AllowSkip)
            select (p.Item1 * b.RowCount + q.Item1, p.Item2 * b.RowCount + q.Item2, p.Item3 * q.Item3)
        );
}
