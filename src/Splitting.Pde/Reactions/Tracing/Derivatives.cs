using Splitting.Kernels;

namespace Splitting.Pde.Tracing;

/// <summary>Symbolic differentiation, forward through the formulas.</summary>
internal static class Derivatives
{
    public static Expr[] Of(Formulas formulas, Symbol variable)
    {
        Dictionary<Node, Expr> slopes = [];
        foreach (Node node in formulas.Nodes)
        {
            if (node.Kind == NodeKind.Variable && node.Symbol == variable)
                slopes[node] = 1;
            else if (Array.Exists(node.Operands, slopes.ContainsKey) && Rule(node, slopes) is { IsZero: false } slope)
                slopes[node] = slope;
        }

        return Array.ConvertAll(formulas.Roots, slopes.GetValueOrDefault);
    }

    private static Expr Rule(Node node, Dictionary<Node, Expr> slopes)
    {
        Expr value = new(node),
            a = Operand(0),
            b = Operand(1),
            da = Slope(0),
            db = Slope(1);
        return node.Kind switch
        {
            NodeKind.Add => da + db,
            NodeKind.Multiply => da * b + a * db,

            // A gate such as 1/(1 + eˣ) is 0 where eˣ overflows, and so is its slope, though the formula gives NaN.
            NodeKind.Divide when MayOverflow(b.Node, depth: 4) => Finite((da - value * db) * (1 / b)),
            NodeKind.Divide => (da - value * db) * (1 / b),
            _ => node.Op switch
            {
                TapeOp.Min => Expr.Select(a <= b, da, db),
                TapeOp.Max => Expr.Select(b <= a, da, db),
                TapeOp.Select => Expr.Select(new Condition(a), db, Slope(2)),
                TapeOp.Abs => Expr.Select(a < 0, -da, da),
                TapeOp.Sqrt => Finite(0.5 / value) * da,
                TapeOp.Exp => value * da,
                TapeOp.Log => Finite(1 / a) * da,
                TapeOp.Pow => Finite(b * Expr.Pow(a, b - 1)) * da + Finite(value * Expr.Log(a)) * db,
                TapeOp.Tanh => (1 - value * value) * da,
                TapeOp.Sin => Expr.Cos(a) * da,
                TapeOp.Cos => -Expr.Sin(a) * da,
                _ => 0,
            },
        };

        Expr Operand(int i) => i < node.Operands.Length ? new(node.Operands[i]) : default;

        Expr Slope(int i) => i < node.Operands.Length ? slopes.GetValueOrDefault(node.Operands[i]) : default;
    }

    /// <summary>
    /// A root's slope is infinite at 0, where concentrations start. Taking it as 0 lets the step control find the way.
    /// </summary>
    private static Expr Finite(Expr x) => Expr.Select(Expr.Abs(x) < double.PositiveInfinity, x, 0);

    private static bool MayOverflow(Node node, int depth) =>
        node.Kind == NodeKind.Function
            ? node.Op is TapeOp.Exp or TapeOp.Pow
            : depth > 0 && Array.Exists(node.Operands, operand => MayOverflow(operand, depth - 1));
}
