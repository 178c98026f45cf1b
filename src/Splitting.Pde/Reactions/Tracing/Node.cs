using Splitting.Kernels;

namespace Splitting.Pde.Tracing;

internal enum NodeKind
{
    Constant,
    Variable,
    Add,

    /// <summary>A constant factor is always the first operand.</summary>
    Multiply,
    Divide,
    Function,
}

/// <summary>
/// An immutable operation in a formula. The factories fold constants, so zeros vanish from Jacobians and their factors.
/// They never regroup a sum, which could undo the care that a user took over cancellation.
/// </summary>
internal sealed class Node
{
    public static readonly Node Zero = Constant(0);

    private Node(NodeKind kind, params Node[] operands) => (Kind, Operands) = (kind, operands);

    public NodeKind Kind { get; }

    public Node[] Operands { get; }

    /// <summary>Which function this is.</summary>
    public TapeOp Op { get; private init; }

    /// <summary>A constant's value, or a parameter's default, which is NaN if it has none.</summary>
    public double Value { get; private init; }

    public Symbol Symbol { get; private init; }

    public bool IsConstant => Kind == NodeKind.Constant;

    /// <summary>True for a constant times another node.</summary>
    public bool IsScaled => Kind == NodeKind.Multiply && Operands[0].IsConstant;

    public static Node Constant(double value) => new(NodeKind.Constant) { Value = value };

    public static Node Variable(Symbol symbol, double defaultValue) =>
        new(NodeKind.Variable) { Symbol = symbol, Value = defaultValue };

    public static Node Add(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value + b.Value)
        : a.Is(0) ? b
        : b.Is(0) ? a
        : new(NodeKind.Add, a, b);

    public static Node Multiply(Node a, Node b)
    {
        if (b.IsConstant)
            (a, b) = (b, a);
        if (b.IsConstant)
            return Constant(a.Value * b.Value);
        if (a.Is(0))
            return Zero;
        if (a.Is(1))
            return b;
        if (a.IsConstant && b.IsScaled && double.IsNormal(a.Value * b.Operands[0].Value))
            return Multiply(Constant(a.Value * b.Operands[0].Value), b.Operands[1]);

        // A sign moves outward, where a fused multiply–subtract takes it for nothing.
        if (!a.IsConstant && a.IsNegation)
            return Multiply(a.Operands[0], Multiply(a.Operands[1], b));
        if (!a.IsConstant && b.IsNegation)
            return Multiply(b.Operands[0], Multiply(a, b.Operands[1]));
        return new(NodeKind.Multiply, a, b);
    }

    public static Node Divide(Node a, Node b) =>
        a.IsConstant && b.IsConstant ? Constant(a.Value / b.Value)
        : a.Is(0) ? Zero
        : b.IsConstant && double.IsNormal(1 / b.Value) ? Multiply(Constant(1 / b.Value), a)
        : new(NodeKind.Divide, a, b);

    public static Node Select(Node condition, Node a, Node b) =>
        condition.IsConstant
            ? condition.Is(0)
                ? b
                : a
            : a == b || (a.IsConstant && b.Is(a.Value))
                ? a
                : new(NodeKind.Function, condition, a, b) { Op = TapeOp.Select };

    public static Node Function(TapeOp op, Node a, Node? b) =>
        a.IsConstant && b?.IsConstant != false
            ? Constant(Evaluate(op, a.Value, b?.Value ?? 0))
            : new(NodeKind.Function, b is null ? [a] : [a, b]) { Op = op };

    /// <summary>
    /// Every node under the roots, each after its operands. There is no recursion, since formulas can be very deep.
    /// </summary>
    public static List<Node> Sort(IEnumerable<Node> roots)
    {
        List<Node> order = [];
        HashSet<Node> seen = [];
        Stack<(Node Node, int Next)> stack = [];
        foreach (Node root in roots)
        {
            if (seen.Add(root))
                stack.Push((root, 0));
            while (stack.TryPop(out (Node Node, int Next) top))
            {
                if (top.Next == top.Node.Operands.Length)
                {
                    order.Add(top.Node);
                    continue;
                }

                stack.Push((top.Node, top.Next + 1));
                if (seen.Add(top.Node.Operands[top.Next]))
                    stack.Push((top.Node.Operands[top.Next], 0));
            }
        }

        return order;
    }

    public bool Is(double value) => IsConstant && Value == value;

    /// <summary>The same operation on other operands.</summary>
    public Node With(Node[] operands) =>
        Kind switch
        {
            NodeKind.Add => Add(operands[0], operands[1]),
            NodeKind.Multiply => Multiply(operands[0], operands[1]),
            NodeKind.Divide => Divide(operands[0], operands[1]),
            NodeKind.Function when Op == TapeOp.Select => Select(operands[0], operands[1], operands[2]),
            NodeKind.Function => Function(Op, operands[0], operands.ElementAtOrDefault(1)),
            _ => this,
        };

    /// <summary>The same operation on equal operands, with no folding.</summary>
    public Node Copy(Node[] operands) =>
        new(Kind, operands)
        {
            Op = Op,
            Value = Value,
            Symbol = Symbol,
        };

    private bool IsNegation => IsScaled && Operands[0].Is(-1);

    private static double Evaluate(TapeOp op, double a, double b) =>
        op switch
        {
            TapeOp.Min => Math.Min(a, b),
            TapeOp.Max => Math.Max(a, b),
            TapeOp.Less => a < b ? 1 : 0,
            TapeOp.LessOrEqual => a <= b ? 1 : 0,
            TapeOp.Abs => Math.Abs(a),
            TapeOp.MaxMagnitude => Math.Max(Math.Abs(a), Math.Abs(b)),
            TapeOp.Sqrt => Math.Sqrt(a),
            TapeOp.Exp => Math.Exp(a),
            TapeOp.Log => Math.Log(a),
            TapeOp.Pow => Math.Pow(a, b),
            TapeOp.Tanh => Math.Tanh(a),
            TapeOp.Sin => Math.Sin(a),
            TapeOp.Cos => Math.Cos(a),
            _ => throw new ArgumentOutOfRangeException(nameof(op)),
        };
}
