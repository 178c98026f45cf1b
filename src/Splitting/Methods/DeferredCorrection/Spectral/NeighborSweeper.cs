namespace Splitting.Methods;

/// <summary>
/// The paper's (2-16). The present values solve a neighbouring problem exactly. IMEX Euler's error on that problem stands
/// for its error on the true one, and is taken off the starter's values.
/// </summary>
internal sealed class NeighborSweeper(StepperContext context, Collocation nodes, ImexSplit split) : ISweeper
{
    private readonly double[][] _first = context.NewVectors(nodes.Rule.Count),
        _z = context.NewVectors(nodes.Rule.Count);
    private readonly double[] _b = new double[context.Dimension],
        _slope = new double[context.Dimension];

    public double Sweep(int number)
    {
        for (int k = nodes.FirstFree; k < _z.Length; k++)
        {
            if (number == 0)
                nodes.Values[k].CopyTo(_first[k], 0);
            double gap = nodes.Rule.Gap(k) * nodes.Step;
            double[] before = k == nodes.FirstFree ? nodes.Start : _z[k - 1];
            split.Explicit?.Evaluate(k == 0 ? nodes.Time : nodes.TimeOf(k - 1), before, _slope);
            context.Vectors.Combine(1, nodes.Values[k], -1, nodes.Before(k), gap, _slope, 1, before, _b);
            nodes.AddSlopes(_b, -nodes.Step, nodes.Rule.NodeToNode[k], _b);
            nodes.Values[k].CopyTo(_z[k], 0);
            if (!split.TrySolveInTurn(k, nodes.TimeOf(k), gap, _b, _z[k]))
                return double.NaN;
        }

        double moved = 0;
        for (int k = nodes.FirstFree; k < _z.Length; k++)
        {
            context.Vectors.Subtract(_first[k], _z[k], _b);
            context.Vectors.AddScaled(nodes.Values[k], 1, _b, nodes.Values[k]);
            moved = Math.Max(moved, context.InnerTolerances.Norm(_b, nodes.Start, nodes.Values[k]));
        }

        return nodes.TryEvaluateAll() ? moved : double.NaN;
    }
}
