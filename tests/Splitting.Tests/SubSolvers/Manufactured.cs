using Splitting.Pde;

namespace Splitting.Tests.SubSolvers;

/// <summary>A nonlinear, time-dependent problem with the solution (cos t, 2 + sin t).</summary>
public static class Manufactured
{
    public static Reaction Traced { get; } = new(1, Kinetics.Define(2, (t, y, rate) =>
            {
                Expr u = Expr.Cos(t),
                    v = 2 + Expr.Sin(t);
                (rate[0], rate[1]) = (
                    -Expr.Sin(t) + u * v - y[0] * y[1],
                    u + v * v / 4 - y[1] * y[1] / 4 + Expr.Sin(y[0]) - Expr.Sin(u)
                );
            }));

    /// <summary>The same with nothing but Evaluate.</summary>
    public static ISplitOperator Forced { get; } = SplitOperator.Create(2, Traced.Evaluate);

    public static double[] Exact(double t) => [Math.Cos(t), 2 + Math.Sin(t)];
}
