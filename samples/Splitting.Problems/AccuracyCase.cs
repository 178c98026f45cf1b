using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>A standard stiff problem, whole and in two terms, on which to see what a tolerance delivers.</summary>
/// <param name="Case">The problem as published.</param>
/// <param name="Parts">Two terms whose sum it is.</param>
/// <param name="Scale">The absolute tolerance over the relative one.</param>
public sealed record AccuracyCase(ReferenceProblem Case, ISplitOperator[] Parts, double Scale)
{
    /// <summary>The solutions of the Oregonator and of van der Pol's equation are from the Test Set for IVP Solvers.</summary>
    public static IEnumerable<AccuracyCase> All()
    {
        yield return ByDegree(Robertson.Standard(), scale: 1e-8);
        yield return ByDegree(Hires.Standard(), scale: 1e-4);
        yield return ByDegree(Pollu.Standard(), scale: 1e-6);
        yield return ByRow(
            "oregonator",
            (_, y, rate) =>
                (rate[0], rate[1], rate[2]) = (
                    77.27 * (y[1] + y[0] * (1 - 8.375e-6 * y[0] - y[1])),
                    (y[2] - (1 + y[0]) * y[1]) / 77.27,
                    0.161 * (y[0] - y[2])
                ),
            [1, 2, 3],
            end: 360,
            [1.000814870318523, 1228.178521549917, 132.0554942846706]
        );
        yield return ByRow(
            "van-der-pol",
            (_, y, rate) => (rate[0], rate[1]) = (y[1], 1e6 * ((1 - y[0] * y[0]) * y[1] - y[0])),
            [2, 0],
            end: 2,
            [1.706167732170483, -0.8928097010247975]
        );
        foreach (
            (ReferenceProblem grid, double scale) in new[]
            {
                (BelousovZhabotinsky.Line(), 1e-3),
                (PeriodicBrusselator.Square(), 1),
            }
        )
            yield return new(grid, [.. grid.Problem.Terms], scale);
    }

    /// <summary>
    /// The final error over the tolerance. For an ODE it is the worst <c>|error| / (atol + rtol·|y|)</c>, and on a grid it is
    /// <see cref="ReferenceProblem.Error"/> over rtol.
    /// </summary>
    public double Excess(IMethod? method, bool isSplit, double tolerance, TimeSpan? limit = null)
    {
        SplitProblem problem =
            isSplit ? new(Parts)
            : Case.Problem.Terms.Count == 1 ? Case.Problem
            : new(SplitOperator.Sum(Parts));
        var options = new SolveOptions
        {
            RelativeTolerance = tolerance,
            AbsoluteTolerance = Scale * tolerance,
            TimeLimit = limit,
            MaxThreads = 1,
        };
        double[] end = (
            method is null
                ? problem.Solve(Case.Start, 0, Case.End, options)
                : problem.Solve(method, Case.Start, 0, Case.End, options)
        ).FinalState;
        return (
                end.Length > Case.Species
                    ? Case.Error(end)
                    : end.Zip(Case.Reference, (y, exact) => Math.Abs(y - exact) / (Scale + Math.Abs(exact))).Max()
            ) / tolerance;
    }

    // The reactions of first order, and the rest.
    private static AccuracyCase ByDegree(ReferenceProblem whole, double scale)
    {
        const double Tiny = 1e-60;
        (ISplitOperator all, int n) = (whole.Problem.Terms[0], whole.Species);
        double[] atZero = Rates(new double[n]);
        double[][] columns =
        [
            .. Enumerable.Range(0, n).Select(j => Rates([.. Enumerable.Range(0, n).Select(i => i == j ? Tiny : 0)])),
        ];
        Matrix<double> linear = Matrix<double>
            .Build.Dense(n, n, (i, j) => (columns[j][i] - atZero[i]) / Tiny)
            .Map(a => Math.Abs(a) < 1e-20 ? 0 : a);
        return new(whole, [SplitOperator.Sum(all, SplitOperator.Linear(-linear)), SplitOperator.Linear(linear)], scale);

        double[] Rates(double[] y)
        {
            var rates = new double[n];
            all.Evaluate(0, y, rates);
            return rates;
        }
    }

    // The first equation, and the rest.
    private static AccuracyCase ByRow(string name, RateLaw law, double[] start, double end, double[] reference)
    {
        return new(new(name, new(Rows(0..)), start.Length, start, end, reference), [Rows(..1), Rows(1..)], Scale: 1);

        Reaction Rows(Range kept) => new(cells: 1, Kinetics.Define(start.Length, (t, y, rate) =>
                {
                    var all = new Expr[start.Length];
                    law(t, y, all);
                    all[kept].CopyTo(rate[kept]);
                }));
    }
}
