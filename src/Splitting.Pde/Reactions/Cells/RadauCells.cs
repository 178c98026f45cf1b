using Splitting.Pde.Tracing;
using Splitting.SubSolvers;

namespace Splitting.Pde.Cells;

/// <summary>A step of <see cref="RadauIIA"/> for one cell, with its real and its complex LU, as formulas.</summary>
/// <remarks>
/// All lanes run the same code, so Newton's method makes a fixed number of iterations. Three give order 5 on a smooth
/// problem. The size of the fourth counts as error, so a cell that has not converged shortens its step.
/// </remarks>
internal sealed class RadauCells : ICellScheme
{
    private const int Iterations = 4;

    public static RadauCells Instance { get; } = new();

    public int ErrorOrder => RadauIIA.ErrorOrder;

    public (int Evaluations, int Solves) Cost => (3 * Iterations + 1, 2 * Iterations + 1);

    public (Expr[] Next, Expr ErrorSquared) Step(CellEquation equation, Expr h, Expr[] y)
    {
        Expr overH = 1 / h,
            shift = RadauIIA.RealRoot * overH,
            t = equation.TimeAt(0);
        var real = new TracedLu(equation.Graph.ShiftedJacobian(shift, t, y));
        var complex = new TracedLu(
            equation.Graph.ShiftedJacobian(new(RadauIIA.ComplexRoot.Real * overH, RadauIIA.ComplexRoot.Imaginary * overH), t, y)
        );

        Expr[][] z = [.. RadauIIA.Times.Select(_ => new Expr[y.Length])];
        List<Expr[][]> updates = [];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Expr[][] residual =
            [
                .. RadauIIA.Times.Select((c, i) => Sum(equation.Slope(c, Sum(y, 1, z[i])), -overH, Mix(RadauIIA.Inverse[i], z))),
            ];
            Expr[][] modes = Array.ConvertAll(RadauIIA.ToModes, row => Mix(row, residual));
            ComplexExpr[] pair = complex.Solve([.. modes[1].Zip(modes[2], (re, im) => new ComplexExpr(re, im))]);
            modes = [real.Solve(modes[0]), [.. pair.Select(x => x.Real)], [.. pair.Select(x => x.Imaginary)]];
            updates.Add(Array.ConvertAll(RadauIIA.FromModes, row => Mix(row, modes)));
            z = [.. z.Zip(updates[^1], (old, update) => Sum(old, 1, update))];
        }

        Expr[] next = Sum(y, 1, z[2]);
        Expr estimate = equation.NormSquared(
            real.Solve(Sum(equation.Slope(0, y), overH, Mix(RadauIIA.ErrorWeights, z))),
            y,
            next
        );

        // Updates that shrink slowly understate the distance to the solution, unless they are only rounding.
        (Expr last, Expr before) = (Size(updates[^1]), Size(updates[^2]));
        Expr rounding = 4e-15 / equation.Relative.Aggregate(Expr.Min);
        Expr newton = Expr.Select(last > 0.25 * before & last > rounding * rounding, 1e4 * last, last);
        return (next, CellEquation.GuardGrowth(estimate + newton, real, shift));

        Expr Size(Expr[][] update) => update.Select(stage => equation.NormSquared(stage, y, next)).Aggregate((a, b) => a + b) / 3;
    }

    private static Expr[] Sum(Expr[] a, Expr scale, Expr[] b) => [.. a.Zip(b, (p, q) => p + scale * q)];

    private static Expr[] Mix(double[] weights, Expr[][] stages) =>
        weights.Zip(stages).Aggregate(new Expr[stages[0].Length], (sum, term) => Sum(sum, term.First, term.Second));
}
