using Splitting.Kernels;

namespace Splitting.Pde.Tracing;

/// <summary>A list of formulas in which equal subexpressions are one node.</summary>
internal sealed class Formulas
{
    public Formulas(IEnumerable<Expr> results)
    {
        Node[] roots = [.. results.Select(result => result.Node)];
        Dictionary<Node, int> numbers = [];
        Dictionary<Shape, int> known = [];
        List<Node> nodes = [];
        foreach (Node node in Node.Sort(roots))
        {
            int[] operands = Array.ConvertAll(node.Operands, operand => numbers[operand]);
            Shape shape = Shape.Of(node, operands);
            if (known.TryAdd(shape, nodes.Count))
                nodes.Add(node.Copy(Array.ConvertAll(operands, number => nodes[number])));
            numbers[node] = known[shape];
        }

        (Nodes, Roots) = (nodes, Array.ConvertAll(roots, root => nodes[numbers[root]]));
    }

    /// <summary>Each node after its operands.</summary>
    public IReadOnlyList<Node> Nodes { get; }

    public Node[] Roots { get; }

    public IEnumerable<Node> Variables => Nodes.Where(node => node.Kind == NodeKind.Variable);

    /// <summary>The formulas with every variable replaced.</summary>
    public Expr[] Substitute(Func<Symbol, Expr> valueOf)
    {
        Dictionary<Node, Node> values = new(Nodes.Count);
        foreach (Node node in Nodes)
        {
            values[node] =
                node.Kind == NodeKind.Variable
                    ? valueOf(node.Symbol).Node
                    : node.With(Array.ConvertAll(node.Operands, operand => values[operand]));
        }

        return Array.ConvertAll(Roots, root => new Expr(values[root]));
    }

    private sealed record Shape(NodeKind Kind, TapeOp Op, long Bits, Symbol Symbol, int A, int B, int C)
    {
        public static Shape Of(Node node, int[] operands)
        {
            (int a, int b) = (operands.ElementAtOrDefault(0), operands.ElementAtOrDefault(1));
            if (node.Kind is NodeKind.Add or NodeKind.Multiply && a > b)
                (a, b) = (b, a);
            return new(
                node.Kind,
                node.Op,
                BitConverter.DoubleToInt64Bits(node.Value),
                node.Symbol,
                a,
                b,
                operands.ElementAtOrDefault(2)
            );
        }
    }
}
