using Splitting.Pde.Tracing;
using Splitting.SubSolvers;

namespace Splitting.Pde.Cells;

/// <summary>A step of <see cref="Rodas"/> for one cell, Jacobian and LU included, as formulas.</summary>
internal sealed class RosenbrockCells(Rodas rodas) : ICellScheme
{
    public static RosenbrockCells Fourth { get; } = new(Rodas.Fourth);

    public static RosenbrockCells Fifth { get; } = new(Rodas.Fifth);

    public int ErrorOrder => rodas.Order;

    public (int Evaluations, int Solves) Cost => (rodas.Stages, rodas.Stages);

    public (Expr[] Next, Expr ErrorSquared) Step(CellEquation equation, Expr h, Expr[] y)
    {
        Expr overH = 1 / h,
            shift = overH / rodas.Gamma;
        var lu = new TracedLu(equation.Graph.ShiftedJacobian(shift, equation.TimeAt(0), y));
        Expr[] timeDerivative = equation.TimeDerivative(y),
            increment = y;
        List<Expr[]> k = [];
        for (int i = 0; i < rodas.Stages; i++)
        {
            increment = [.. increment.Select((sum, s) => i >= rodas.FirstChained ? sum + k[^1][s] : Combine(rodas.A[i], s))];
            Expr[] slope = equation.Slope(rodas.Times[i], [.. y.Zip(increment, (a, b) => a + b)]);
            k.Add(
                lu.Solve([.. slope.Select((f, s) => f + overH * Combine(rodas.C[i], s) + rodas.D[i] * (h * timeDerivative[s]))])
            );
        }

        Expr[] next = [.. y.Select((value, s) => value + (increment[s] + k[^1][s]))];
        return (next, CellEquation.GuardGrowth(rodas.Caution * rodas.Caution * equation.NormSquared(k[^1], y, next), lu, shift));

        Expr Combine(double[] weights, int s) =>
            weights.Select((weight, j) => weight * k[j][s]).Aggregate((Expr)0, (a, b) => a + b);
    }
}
