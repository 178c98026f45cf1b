using CsCheck;
using Splitting.Pde;

namespace Splitting.Tests.Pde;

/// <summary>Solves with a reaction and its diffusion as one system, checked by evaluating the terms alone.</summary>
public class CoupledSolveTests
{
    // Quadratic, so that a central difference of any length gives J·x exactly, and damped, so that no γ is singular.
    private static readonly Kinetics Chain = Kinetics.Define(species: 3, (t, y, rate) =>
    {
        Expr k = Expr.Parameter("k", 1);
        rate[0] = 1 + t - k * y[0] * y[1] - y[0];
        rate[1] = y[0] - k * y[0] * y[1] - 3 * y[1] + y[2];
        rate[2] = k * y[0] * y[1] - 2 * y[2];
    });

    [Fact]
    public void The_linearised_solve_is_right_on_any_grid() =>
        Gen
            .Int.Seeded(172)
            .Sample(
                seed =>
                {
                    (ISplitOperator sum, double gamma) = Draw(new Random(seed), withAdvection: seed % 4 == 0);
                    (double[] y, double[] wanted) = (Numbers.Random(sum.Dimension, 1, 0.5, 1), Numbers.Random(sum.Dimension, 2));
                    (Term term, double[] x) = (Runs.TermOf(sum), new double[sum.Dimension]);

                    term.TryLinearize(0.5, y).Should().BeTrue();
                    term.TrySolveLinearized(gamma, Shifted(sum, y, gamma, wanted), x).Should().BeTrue();

                    x.ShouldBeNear(wanted, 1e-6);
                },
                iter: 150,
                threads: 1
            );

    [Fact]
    public void One_Newton_update_removes_most_of_a_smooth_or_rough_error() =>
        Gen
            .Int.Seeded(173)
            .Sample(
                seed =>
                {
                    (ISplitOperator sum, double gamma) = Draw(new Random(seed), isMild: true);
                    double[] y = Numbers.Random(sum.Dimension, 1, 0.5, 1);
                    double[] wanted = Numbers.Random(sum.Dimension, 2, seed % 2 == 0 ? -1 : 0.9, 1);
                    double[] c = [.. Shifted(sum, y, gamma, wanted).Zip(sum.Slope(0.5, y), (b, f) => b - gamma * f)];
                    var x = new double[y.Length];

                    Runs.TermOf(sum).CreateNewtonUpdate().TryUpdate(0.5, gamma, y, c, x).Should().BeTrue();

                    Math.Sqrt(x.Zip(wanted, (a, b) => (a - b) * (a - b)).Average()).Should().BeLessThan(0.2);
                },
                iter: 200,
                threads: 1
            );

    [Fact]
    public void Bdf_and_SDC_agree_with_an_explicit_solver_on_any_grid() =>
        Gen
            .Int.Seeded(174)
            .Sample(
                seed =>
                {
                    (ISplitOperator sum, _) = Draw(new Random(seed), withAdvection: seed % 4 == 0, most: 700);
                    double[] start = Numbers.Random(sum.Dimension, 1, 0.5, 1);
                    ISplitOperator plain = SplitOperator.Create(sum.Dimension, sum.Evaluate).WithSubSolver(SubSolver.Rock4);
                    double[] exact = new SplitProblem(plain).Solve(start, 0, 0.3, Numbers.Tolerance(1e-7)).FinalState;
                    foreach (IMethod method in (IMethod[])[new Bdf(), new SpectralDeferredCorrection()])
                        new SplitProblem(sum)
                            .Solve(method, start, 0, 0.3, Numbers.Tolerance(1e-6))
                            .FinalState.ShouldBeNear(exact, 3e-5);
                },
                iter: 25,
                threads: 1
            );

    private static double[] Shifted(ISplitOperator sum, double[] y, double gamma, double[] x)
    {
        double[] above = sum.Slope(0.5, [.. y.Zip(x, (a, b) => a + b)]);
        double[] below = sum.Slope(0.5, [.. y.Zip(x, (a, b) => a - b)]);
        return [.. x.Select((value, i) => value - gamma * (above[i] - below[i]) / 2)];
    }

    private static (ISplitOperator Sum, double Gamma) Draw(
        Random random,
        bool withAdvection = false,
        bool isMild = false,
        int most = 5000
    )
    {
        int count = random.Next(1, 4),
            longest = (int)Math.Min(Math.Pow(most, 1.0 / count), most / 8);
        bool isPlain = random.Next(2) == 0;
        int[] kinds = [.. Enumerable.Range(0, count).Select(_ => random.Next(isPlain || isMild ? 3 : 4))];
        var grid = new CartesianGrid([
            .. kinds.Select(kind => AxisOf(kind, random.Next(isMild ? Math.Max(longest / 2, 6) : 6, longest + 1))),
        ]);
        var diffusion = new Diffusion(grid, 1, random.Next(2) * 0.3, 0.01);
        if (!isPlain && random.Next(2) == 0)
            diffusion = diffusion.WithCoefficient(0, p => 1 + 0.8 * Math.Sin(5 * p.X + p.Y));
        for (int side = 0; side < 2 * count; side++)
        {
            Boundary[] choices = [Boundary.NoFlux, Boundary.Flux((t, p) => t + p.X), Boundary.Robin(2, 0.7)];
            if (kinds[side / 2] != 0)
                diffusion = diffusion.WithBoundary(
                    (GridSide)side,
                    kinds[side / 2] == 2 ? Boundary.Dirichlet((t, p) => 1 + t * p.Y) : choices[random.Next(isPlain ? 2 : 3)]
                );
        }

        var reaction = new Reaction(grid, Chain);
        List<ISplitOperator> parts = [isPlain ? reaction : reaction.WithParameter("k", p => 1 + 300 * p.X * p.X)];
        parts.AddRange(random.Next(3) == 0 ? diffusion.ByAxis() : [diffusion]);
        if (withAdvection && !kinds.Contains(2))
            parts.Add(new Advection(grid, kinds.Select(_ => (Coefficient)0.5), AdvectionScheme.Upwind, species: 3));

        // Coarse grids average J. One cycle is not enough where γJ differs by hundreds from place to place.
        return (SplitOperator.Sum([.. parts]), Math.Min(Math.Pow(10, -5 * random.NextDouble()), isMild && !isPlain ? 0.03 : 1));

        // A plain grid has the sizes that a fast transform takes.
        Axis AxisOf(int kind, int points)
        {
            int smooth = ((int[])[6, 8, 10, 12, 14, 16, 30, 42, 64, 300]).Last(size => size <= points);
            return kind switch
            {
                0 => Axis.Periodic(0, 1, isPlain ? smooth : points),
                1 => Axis.Uniform(0, 1, isPlain ? smooth + 1 : points),
                2 => Axis.Interior(0, 1, isPlain ? smooth - 1 : points),
                _ => Axis.Stretched(0, 1, points, center: 0.3, width: 0.4),
            };
        }
    }
}
