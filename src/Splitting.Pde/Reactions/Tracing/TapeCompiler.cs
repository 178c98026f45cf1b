using Splitting.Kernels;

namespace Splitting.Pde.Tracing;

/// <summary>
/// Lowers formulas over input slots to a <see cref="Tape"/>. A value that is used once stays in the accumulator; the
/// others get slots, which are reused as soon as they fall free so that a block of cells stays in the nearest cache.
/// </summary>
internal sealed class TapeCompiler
{
    private readonly Formulas _formulas;
    private readonly Dictionary<Node, int> _uses = [];

    private TapeCompiler(Formulas formulas)
    {
        _formulas = formulas;
        foreach (Node node in formulas.Nodes.SelectMany(node => node.Operands).Concat(formulas.Roots))
            _uses[node] = _uses.GetValueOrDefault(node) + 1;
    }

    public static Tape Compile(int inputs, IEnumerable<Expr> outputs)
    {
        var compiler = new TapeCompiler(new Formulas(outputs));
        return compiler.Emit(compiler.PlanAll(), inputs);
    }

    /// <summary>The chains of steps for the nodes that need a slot, in the order to run them.</summary>
    private List<(Node Result, List<Step> Steps)> PlanAll()
    {
        HashSet<Node> needed = [.. _formulas.Roots];
        List<(Node, List<Step>)> chains = [];
        foreach (Node node in _formulas.Nodes.Reverse())
        {
            if (node.Kind == NodeKind.Variable || !needed.Contains(node))
                continue;
            List<Step> steps = node.Kind == NodeKind.Function ? [new(node.Op, 0, node.Operands)] : Plan(node);
            needed.UnionWith(steps.SelectMany(step => step.Operands));
            chains.Add((node, steps));
        }

        chains.Reverse();
        return chains;
    }

    // Works back from the result. At each operation one operand stays in the accumulator, and is planned next.
    private List<Step> Plan(Node result)
    {
        List<Step> steps = [];
        for (Node? node = result; node is not null;)
        {
            (Step step, node) =
                node == result || node.IsConstant || node.IsScaled || IsPrivate(node)
                    ? LastStep(node)
                    : (new(TapeOp.Scale, 1, node), null);
            steps.Add(step);
        }

        steps.Reverse();
        return steps;
    }

    private (Step Step, Node? Before) LastStep(Node node)
    {
        if (node.IsConstant)
            return (new(TapeOp.Constant, node.Value), null);
        (Node a, Node b) = (node.Operands[0], node.Operands[1]);
        if (node.Kind == NodeKind.Divide)
            return (new(TapeOp.Divide, 0, b), a);
        if (node.Kind == NodeKind.Add)
        {
            (Step first, Step second) = (Addition(a), Addition(b));
            return Cost(first) < Cost(second) ? (first, b) : (second, a);
        }

        if (a.IsConstant)
            return IsPrivate(b) && _uses[node] == 1
                ? (new(TapeOp.MultiplyConstant, a.Value), b)
                : (new(TapeOp.Scale, a.Value, b), null);
        return IsPrivate(a) ? (new(TapeOp.Multiply, 0, b), a)
            : IsPrivate(b) ? (new(TapeOp.Multiply, 0, a), b)
            : (new(TapeOp.Product, 0, a, b), null);
    }

    /// <summary>The one step that adds a node to the accumulator.</summary>
    private Step Addition(Node node)
    {
        if (node.IsConstant)
            return new(TapeOp.AddConstant, node.Value);
        (double scale, Node rest) = node.IsScaled ? (node.Operands[0].Value, node.Operands[1]) : (1, node);
        return Math.Abs(scale) == 1 && rest.Kind == NodeKind.Multiply && !rest.IsScaled && IsPrivate(rest)
            ? new(scale > 0 ? TapeOp.AddProduct : TapeOp.SubtractProduct, 0, rest.Operands)
            : new(TapeOp.AddScaled, scale, rest);
    }

    /// <summary>
    /// Counts the values that the step forces into slots, and breaks ties in favour of fusing a multiplication.
    /// </summary>
    private int Cost(Step step) => 2 * step.Operands.Count(IsPrivate) + (step is { Op: TapeOp.AddScaled, K: not 1 } ? 1 : 0);

    private bool IsPrivate(Node node) => _uses[node] == 1 && node.Kind is NodeKind.Add or NodeKind.Multiply or NodeKind.Divide;

    private Tape Emit(List<(Node Result, List<Step> Steps)> chains, int inputs)
    {
        Node[] roots = _formulas.Roots;
        Dictionary<Node, int> slots = _formulas.Variables.ToDictionary(node => node, node => node.Symbol.Index),
            lastUse = [];
        for (int i = 0; i < roots.Length; i++)
            slots.TryAdd(roots[i], inputs + i);
        for (int k = 0; k < chains.Count; k++)
        {
            foreach (Node operand in chains[k].Steps.SelectMany(step => step.Operands))
                lastUse[operand] = k;
        }

        List<TapeInstruction> code = [];
        Stack<int> free = [];
        int firstScratch = inputs + roots.Length,
            slotCount = firstScratch;
        Node? held = null;
        for (int k = 0; k < chains.Count; k++)
        {
            (Node result, List<Step> steps) = chains[k];
            foreach (Node operand in steps.SelectMany(step => step.Operands).Distinct())
            {
                if (lastUse[operand] == k && slots[operand] >= firstScratch)
                    free.Push(slots[operand]);
            }

            if (!slots.ContainsKey(result))
                slots[result] = free.Count > 0 ? free.Pop() : slotCount++;

            // A plain load rides on the instruction after it, and is dropped if the accumulator has the value already.
            Node? loaded = steps is [{ Op: TapeOp.Scale, K: 1 } load, _, ..] ? load.Operands[0] : null;
            int first = code.Count;
            foreach (TapeInstruction next in steps.Skip(loaded is null ? 0 : 1).Select(step => step.Encode(slots)))
            {
                if (code.Count > first && Paired(code[^1], next) is { } both)
                    code[^1] = both;
                else
                    code.Add(next);
            }

            if (loaded is not null && loaded != held)
                code[first] = code[first] with { C = slots[loaded] };
            code[^1] = code[^1] with { Store = slots[result] };
            held = result.Kind == NodeKind.Function ? null : result;
        }

        for (int i = 0; i < roots.Length; i++)
        {
            if (slots[roots[i]] != inputs + i)
                code.Add(new Step(TapeOp.Scale, 1, roots[i]).Encode(slots) with { Store = inputs + i });
        }

        return new Tape([.. code], inputs, roots.Length, slotCount);
    }

    /// <summary>
    /// Most of a step is linear combinations, and two terms to an instruction halve the cost of dispatching them.
    /// </summary>
    private static TapeInstruction? Paired(TapeInstruction a, TapeInstruction b) =>
        b.Op == TapeOp.AddScaled && a.Op is TapeOp.Scale or TapeOp.AddScaled
            ? a with
            {
                Op = a.Op == TapeOp.Scale ? TapeOp.ScalePair : TapeOp.AddScaledPair,
                B = b.A,
                M = b.K,
            }
            : null;

    private sealed record Step(TapeOp Op, double K, params Node[] Operands)
    {
        public TapeInstruction Encode(Dictionary<Node, int> slots)
        {
            return new(Op, Slot(0), Slot(1), Slot(2), TapeInstruction.NoSlot, K, M: 0);

            int Slot(int i) => i < Operands.Length ? slots[Operands[i]] : TapeInstruction.NoSlot;
        }
    }
}
