using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Splitting.LinearAlgebra;
using Splitting.Operators;

namespace Splitting.Tests.Operators;

public class LinearizedSolveTests
{
    [Fact]
    public void Any_sparse_or_dense_matrix_is_solved_as_MathNet_solves_it() =>
        Gen.Select(Gen.Int[1, 90], Gen.Double[0.01, 0.6], Gen.Int[0, 9999], Gen.Int[0, 2])
            .Seeded(177)
            .Sample(
                (n, fullness, seed, route) =>
                {
                    double[] values = Numbers.Random(n * n, seed),
                        keep = Numbers.Random(n * n, seed + 1, 0, 1),
                        b = Numbers.Random(n, seed + 2);
                    Matrix<double> a = Matrix<double>.Build.Dense(n, n, (i, j) => i == j ? -4
                        : keep[i * n + j] < fullness ? values[i * n + j]
                        : 0);
                    ISplitOperator linear = SplitOperator.Linear(a);
                    ISplitOperator term =
                        route == 0 ? linear
                        : route == 1 ? SplitOperator.Create(n, linear.Evaluate)
                        : SplitOperator.Create(n, linear.Evaluate, (_, _, jacobian) =>
                        {
                            foreach ((int i, int j, double value) in a.EnumerateIndexed().Where(e => e.Item3 != 0))
                                jacobian[i, j] += value;
                        });

                    Solve(term, Numbers.Random(n, seed + 3, 1, 2), 0.7, b)
                        .ShouldBeNear(
                            (Matrix<double>.Build.DenseIdentity(n) - 0.7 * a).Solve(Vector<double>.Build.Dense(b)),
                            route == 1 ? 1e-8 : 1e-12
                        );
                },
                iter: 60,
                threads: 1
            );

    [Theory]
    [InlineData(2)]
    [InlineData(60)]
    public void A_tiny_pivot_costs_no_accuracy(int n)
    {
        // I − A has 2 × 2 blocks with almost nothing on their diagonals.
        Matrix<double> a = Matrix<double>.Build.Sparse(n, n, (i, j) => i == j ? 1 - 1e-13
            : (i ^ 1) == j ? -1
            : 0);
        double[] b = Numbers.Random(n, 1);

        Solve(SplitOperator.Linear(a), b, 1, b).ShouldBeNear(b.Select((_, i) => b[i ^ 1]), 1e-9);
    }

    [Theory]
    [InlineData(300, 300, 1)]
    [InlineData(32, 32, 32)]
    public void A_large_sparse_matrix_is_solved_without_becoming_dense(int nx, int ny, int nz)
    {
        Matrix<double> a = Laplacian(nx, ny, nz);
        double[] x = Numbers.Random(a.RowCount, 1),
            b = [.. Vector<double>.Build.Dense(x) - 3 * (a * Vector<double>.Build.Dense(x))];
        double[] found = null;

        Numbers
            .BytesAllocatedBy(() => found = Solve(SplitOperator.Linear(a), x, 3, b))
            .Should()
            .BeLessThan(8L * a.RowCount * a.RowCount / 20);
        found.ShouldBeNear(x, 1e-9);
    }

    [Fact]
    public void The_ordering_leaves_far_less_fill_than_a_band()
    {
        var lu = new SparseLu(
            SparseRows.WithPattern(3600, Laplacian(60, 60, 1).EnumerateIndexed(Zeros.AllowSkip).Select(e => (e.Item1, e.Item2)))
        );

        lu.IsComplete.Should().BeTrue();
        lu.EntryCount.Should().BeLessThan(3600 * 121 / 3);
    }

    [Fact]
    public void Probing_finds_a_pattern_that_zeros_hide_in_far_fewer_calls_than_unknowns()
    {
        const int N = 10_000;
        Term term = Runs.TermOf(SplitOperator.Create(N, (_, y, dydt) =>
            {
                for (int i = 0; i < N; i++)
                    dydt[i] = y[(i + 1) % N] * y[i * 7 % N];
            }));

        List<(int, int)> entries = SparsityProbe.Find(term, 0, new double[N]);

        HashSet<(int, int)> exact = [.. Enumerable.Range(0, N).SelectMany(i => new[] { (i, (i + 1) % N), (i, i * 7 % N) })];
        exact.IsSubsetOf(entries).Should().BeTrue();
        entries.Count.Should().BeLessThan(exact.Count + 100);
        term.Context.Counters.Evaluations.Should().BeLessThan(N / 20);
    }

    [Fact]
    public void A_coupling_that_appears_later_is_noticed()
    {
        const int N = 100;
        Term term = Runs.TermOf(SplitOperator.Create(N, (t, y, dydt) =>
            {
                for (int i = 0; i < N; i++)
                    dydt[i] = -y[i] + (t > 1 && i == 0 ? 2 * y[N - 1] : 0);
            }));
        double[] ones = [.. Enumerable.Repeat(1.0, N)],
            x = new double[N];

        (term.TryLinearize(0, ones) && term.TryLinearize(2, ones) && term.TrySolveLinearized(1, ones, x)).Should().BeTrue();

        x.ShouldBeNear([1, .. Enumerable.Repeat(0.5, N - 1)], 1e-9);
    }

    [Fact]
    public void A_large_term_in_which_everything_is_coupled_is_solved_with_no_matrix()
    {
        const int N = 5000;
        ISplitOperator meanField = SplitOperator.Create(N, (_, y, dydt) =>
        {
            double mean = System.Numerics.Tensors.TensorPrimitives.Sum(y) / N;
            for (int i = 0; i < N; i++)
                dydt[i] = 1e5 * (mean - y[i]) - y[i];
        });
        double[] start = Numbers.Random(N, 1, 1, 2);
        Solution solution = null;

        Numbers
            .BytesAllocatedBy(() => solution = new SplitProblem(meanField).Solve(start, 0, 1))
            .Should()
            .BeLessThan(8L * N * N / 10);

        solution.FinalState.ShouldBeNear(start.Select(_ => start.Average() / Math.E), 1e-6);
        solution
            .Statistics.Terms[0]
            .Should()
            .Match<TermStatistics>(s => s.Factorizations == 0 && s.LinearSolves > 0 && s.SubSteps < 500);
    }

    [Theory]
    [InlineData(1, 1e-3)]
    [InlineData(2, 1e-3)]
    [InlineData(2, 3)]
    public void A_sum_of_a_stiff_reaction_and_diffusion_is_solved_to_the_tolerance(int dimensions, double gamma)
    {
        var grid = new Splitting.Pde.CartesianGrid([.. Enumerable.Repeat(Splitting.Pde.Axis.Uniform(0, 1, 15), dimensions)]);
        var exchange = Splitting.Pde.Kinetics.Define(2, (_, y, rate) =>
            (rate[0], rate[1]) = (1e4 * (y[1] - y[0]), y[0] - 3 * y[1])
        );
        ISplitOperator sum = SplitOperator.Sum(
            new Splitting.Pde.Reaction(grid, exchange),
            new Splitting.Pde.Diffusion(grid, 1, 0.1)
        );
        double[] x = Numbers.Random(sum.Dimension, 1, 1, 2),
            b = [.. x.Zip(sum.Slope(0, x), (value, slope) => value - gamma * slope)];

        Solve(sum, x, gamma, b).ShouldBeNear(x, 1e-8);
    }

    private static double[] Solve(ISplitOperator op, double[] y, double gamma, double[] b)
    {
        Term term = Runs.TermOf(op);
        var x = new double[b.Length];
        (term.TryLinearize(0, y) && term.TrySolveLinearized(gamma, b, x)).Should().BeTrue();
        return x;
    }

    private static Matrix<double> Laplacian(int nx, int ny, int nz) =>
        Matrix<double>.Build.SparseOfIndexed(
            nx * ny * nz,
            nx * ny * nz,
            from i in Enumerable.Range(0, nx * ny * nz)
            from axis in new[] { (Stride: 1, Length: nx), (Stride: nx, Length: ny), (Stride: nx * ny, Length: nz) }
            from move in new[] { -1, 0, 1 }
            where (uint)(i / axis.Stride % axis.Length + move) < axis.Length && (move != 0 || axis.Stride == 1)
            select (i, i + move * axis.Stride, move == 0 ? -6.0 : 1.0)
        );
}
