using Splitting.Pde.Tracing;
using Splitting.SubSolvers;

namespace Splitting.Pde.Cells;

/// <summary>A step of <see cref="Rodas"/> for one cell, Jacobian and LU included, as formulas.</summary>
internal sealed class RosenbrockCells : ICellScheme
{
    public static RosenbrockCells Instance { get; } = new();

    public int ErrorOrder => Rodas.ErrorOrder;

    public (int Evaluations, int Solves) Cost => (Rodas.Stages, Rodas.Stages);

    public (Expr[] Next, Expr ErrorSquared) Step(CellEquation equation, Expr h, Expr[] y)
    {
        Expr overH = 1 / h,
            shift = overH / Rodas.Gamma;
        var lu = new TracedLu(equation.Graph.ShiftedJacobian(shift, equation.TimeAt(0), y));
        Expr[] timeDerivative = equation.TimeDerivative(y),
            increment = y;
        List<Expr[]> k = [];
        for (int i = 0; i < Rodas.Stages; i++)
        {
            increment = [.. increment.Select((sum, s) => i == Rodas.Stages - 1 ? sum + k[^1][s] : Combine(Rodas.A[i], s))];
            Expr[] slope = equation.Slope(Rodas.Times[i], [.. y.Zip(increment, (a, b) => a + b)]);
            k.Add(
                lu.Solve([.. slope.Select((f, s) => f + overH * Combine(Rodas.C[i], s) + Rodas.D[i] * (h * timeDerivative[s]))])
            );
        }

        Expr[] next = [.. y.Select((value, s) => value + (increment[s] + k[^1][s]))];
        return (next, CellEquation.GuardGrowth(equation.NormSquared(k[^1], y, next), lu, shift));

        Expr Combine(double[] weights, int s) =>
            weights.Select((weight, j) => weight * k[j][s]).Aggregate((Expr)0, (a, b) => a + b);
    }
}
