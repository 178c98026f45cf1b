using CsCheck;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Tests.Kernels;

/// <summary>Traced formulas against the same formulas on plain numbers.</summary>
public class TapeTests
{
    private static readonly (Func<Expr, Expr, Expr> Traced, Func<double, double, double> Plain)[] Functions =
    [
        ((a, _) => Expr.Exp(a), (a, _) => Math.Exp(a)),
        ((a, _) => Expr.Log(a), (a, _) => Math.Log(a)),
        ((a, _) => Expr.Sqrt(a), (a, _) => Math.Sqrt(a)),
        ((a, _) => Expr.Tanh(a), (a, _) => Math.Tanh(a)),
        ((a, _) => Expr.Sin(a), (a, _) => Math.Sin(a)),
        ((a, _) => Expr.Cos(a), (a, _) => Math.Cos(a)),
        ((a, _) => Expr.Abs(a), (a, _) => Math.Abs(a)),
        ((a, _) => Expr.Pow(a, 5), (a, _) => Math.Pow(a, 5)),
        ((a, _) => Expr.Pow(a, -2), (a, _) => Math.Pow(a, -2)),
        (Expr.Pow, Math.Pow),
        (Expr.Min, Math.Min),
        (Expr.Max, Math.Max),
        ((a, b) => a / b, (a, b) => a / b),
        ((a, b) => Expr.Select(a > 0, Expr.Log(a), b), (a, b) => a > 0 ? Math.Log(a) : b),
        ((a, b) => Expr.Select(a <= b & !(a < 0) | b >= 100, 1, 2), (a, b) => a <= b && !(a < 0) || b >= 100 ? 1 : 2),
    ];

    // These keep values near 1, so that a long random formula stays well conditioned.
    private static readonly (Func<Expr, Expr, Expr> Traced, Func<double, double, double> Plain)[] Steps =
    [
        ((a, b) => a + b, (a, b) => a + b),
        ((a, b) => a - b, (a, b) => a - b),
        ((a, b) => a * b, (a, b) => a * b),
        ((a, _) => -a, (a, _) => -a),
        ((a, _) => 0.7 * a, (a, _) => 0.7 * a),
        ((a, _) => 0.3 - a / 3, (a, _) => 0.3 - a / 3),
        ((a, b) => a / (1 + b * b), (a, b) => a / (1 + b * b)),
        ((a, _) => Expr.Sin(a), (a, _) => Math.Sin(a)),
        ((a, _) => 0 * a + 1, (_, _) => 1),
        (Expr.Max, Math.Max),
    ];

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Every_function_matches_Math_on_ordinary_and_extreme_values(int width)
    {
        double[] values =
        [
            0,
            1,
            -1,
            2,
            -3,
            0.29,
            0.31,
            1e-9,
            -1e-200,
            25,
            100,
            -800,
            800,
            double.NaN,
            .. Numbers.Random(9, 1, -4, 4),
        ];
        (double A, double B)[] pairs = [.. values.SelectMany(a => values.Select(b => (a, b)))];
        foreach ((Func<Expr, Expr, Expr> traced, Func<double, double, double> plain) in Functions)
        {
            Kinetics kinetics = Kinetics.Define(2, (_, y, rate) => rate[0] = traced(y[0], y[1]));
            double[] rates = Evaluate(
                new Reaction(pairs.Length, kinetics),
                [.. pairs.Select(p => p.A), .. pairs.Select(p => p.B)],
                width
            );
            foreach (((double a, double b), double found) in pairs.Zip(rates))
            {
                double wanted = plain(a, b),
                    allowed = 1e-15 * (2 + Math.Abs(Math.Log(Math.Abs(wanted)))) * Math.Abs(wanted);
                (found.Equals(wanted) || (double.IsFinite(wanted) && Math.Abs(found - wanted) <= allowed))
                    .Should()
                    .BeTrue($"f({a}, {b}) is {wanted}, not {found}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Any_formula_gives_the_scalar_result_for_any_cell_count(int width) =>
        Gen.Select(
                Gen.Int[1, 150],
                Gen.Select(Gen.Int[0, Steps.Length - 1], Gen.Int[0, 5], Gen.Int[0, 30]).Array[0, 40],
                Gen.Int[0, 9].Array[3]
            )
            .Seeded(193)
            .Sample(
                (cells, program, results) =>
                {
                    double[] y = Numbers.Random(3 * cells, cells);
                    Kinetics kinetics = Kinetics.Define(3, (_, state, rate) =>
                        Run([.. state], op => Steps[op].Traced).CopyTo(rate)
                    );

                    double[] rates = Evaluate(new Reaction(cells, kinetics), y, width);

                    rates.ShouldBeNear(
                        y.Select(
                            (_, i) =>
                                Run([y[i % cells], y[cells + i % cells], y[2 * cells + i % cells]], op => Steps[op].Plain)[
                                    i / cells
                                ]
                        ),
                        1e-10
                    );

                    T[] Run<T>(List<T> values, Func<int, Func<T, T, T>> operation)
                    {
                        foreach ((int op, int a, int b) in program)
                            values.Add(operation(op)(values[^(1 + a % values.Count)], values[^(1 + b % values.Count)]));
                        return [.. results.Select(back => values[^(1 + back % values.Count)])];
                    }
                },
                iter: 300,
                threads: 1
            );

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Each_cell_of_a_batch_gets_the_bits_that_it_would_get_alone(int width)
    {
        const int Cells = 300;
        double[] b = Numbers.Random(Cells, 1, 0.002, 0.9),
            start = [.. b.Select(_ => 1), .. b, .. b.Select(_ => 0.05)];
        var options = new SolveOptions { VectorWidth = width, RelativeTolerance = 1e-4 };

        double[] together = new SplitProblem(new Reaction(Cells, BelousovZhabotinsky.Kinetics))
            .Solve(start, 0, 0.05, options)
            .FinalState;

        var alone = new SplitProblem(new Reaction(1, BelousovZhabotinsky.Kinetics));
        for (int cell = 0; cell < Cells; cell += 13)
            alone
                .Solve([1, b[cell], 0.05], 0, 0.05, options)
                .FinalState.Should()
                .Equal(together[cell], together[Cells + cell], together[2 * Cells + cell]);
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void The_emitted_tape_of_a_large_batch_gives_the_bits_of_the_interpreted_one(int width) =>
        Gen.Select(Gen.Int[0, Steps.Length - 1], Gen.Int[0, 60], Gen.Int[0, 5])
            .Array[1, 60]
            .Seeded(194)
            .Sample(
                program =>
                {
                    const int Cells = 300;
                    Kinetics kinetics = Kinetics.Define(2, (_, y, rate) =>
                    {
                        List<Expr> values = [.. y];
                        foreach ((int op, int a, int b) in program)
                            values.Add(Steps[op].Traced(values[^(1 + a % values.Count)], values[^(1 + b % values.Count)]));
                        (rate[0], rate[1]) = (Expr.Tanh(values[^1]) - y[0], Expr.Tanh(values[values.Count / 2]) - y[1]);
                    });
                    double[] start = Numbers.Random(2 * Cells, 3, 0.1, 0.5);

                    double[] together = Flow(start);

                    Flow([start[7], start[Cells + 7]]).Should().Equal(together[7], together[Cells + 7]);

                    double[] Flow(double[] y) =>
                        new SplitProblem(new Reaction(y.Length / 2, kinetics))
                            .Solve(y, 0, 0.1, new() { VectorWidth = width, RelativeTolerance = 1e-3 })
                            .FinalState;
                },
                iter: 12,
                threads: 1
            );

    private static double[] Evaluate(Reaction reaction, double[] y, int width)
    {
        var rates = new double[y.Length];
        Runs.TermOf(reaction, width: width).Evaluate(0, y, rates);
        return rates;
    }
}
