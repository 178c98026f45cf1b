using System.Numerics.Tensors;

namespace Splitting.Methods;

/// <summary>
/// GMRES on the collocation equations, preconditioned by a sweep, in Anderson's form: the new values are the combination
/// of the sweeps so far whose move is least. It needs no Jacobian, and on a linear problem it is GMRES followed by one sweep.
/// </summary>
internal sealed class AcceleratedSweeper(ISweeper inner, int depth, StepperContext context, Collocation nodes) : ISweeper
{
    // Orthonormal differences of the scaled moves, and the matching differences of the results, each for all the nodes.
    private readonly double[][][] _moves = Blocks(depth, context, nodes),
        _results = Blocks(depth, context, nodes);
    private readonly double[][] _move = context.NewVectors(nodes.Rule.Count),
        _lastMove = context.NewVectors(nodes.Rule.Count);
    private readonly double[][] _lastResult = context.NewVectors(nodes.Rule.Count);
    private readonly double[] _weights = new double[context.Dimension];
    private int _count;

    public double Sweep(int number)
    {
        Copy(nodes.Values, _move);
        double moved = inner.Sweep(number);
        if (double.IsNaN(moved))
            return moved;
        for (int i = 0; i < _weights.Length && number == 0; i++)
            _weights[i] =
                context.Tolerances.Absolute(i)
                + context.Tolerances.Relative(i) * Math.Max(Math.Abs(nodes.Start[i]), Math.Abs(nodes.Values[^1][i]));
        for (int k = 0; k < _move.Length; k++)
        {
            context.Vectors.Subtract(nodes.Values[k], _move[k], _move[k]);
            TensorPrimitives.Divide<double>(_move[k], _weights, _move[k]);
        }

        if (number == 0 || _count == depth)
            _count = 0;
        if (number > 0)
            Extend();
        Copy(_move, _lastMove);
        Copy(nodes.Values, _lastResult);
        for (int j = 0; j < _count; j++)
            AddScaled(nodes.Values, -Dot(_moves[j], _move), _results[j]);
        return _count == 0 || nodes.TryEvaluateAll() ? moved : double.NaN;
    }

    private static double[][][] Blocks(int count, StepperContext context, Collocation nodes) =>
        [.. Enumerable.Range(0, count).Select(_ => context.NewVectors(nodes.Rule.Count))];

    private static void Copy(double[][] from, double[][] to)
    {
        for (int k = 0; k < from.Length; k++)
            from[k].CopyTo(to[k], 0);
    }

    private void Extend()
    {
        (double[][] move, double[][] result) = (_moves[_count], _results[_count]);
        Copy(_move, move);
        AddScaled(move, -1, _lastMove);
        Copy(nodes.Values, result);
        AddScaled(result, -1, _lastResult);
        double before = Math.Sqrt(Dot(move, move));

        // Twice, since the moves of a converging iteration are nearly parallel.
        for (int i = 0; i < 2 * _count; i++)
        {
            double overlap = Dot(_moves[i % _count], move);
            AddScaled(move, -overlap, _moves[i % _count]);
            AddScaled(result, -overlap, _results[i % _count]);
        }

        // With no new direction the old ones are spent, and on a nonlinear problem stale.
        double length = Math.Sqrt(Dot(move, move));
        _count = length > 1e-8 * before ? _count + 1 : 0;
        for (int k = 0; k < move.Length && _count > 0; k++)
        {
            context.Vectors.Scale(1 / length, move[k], move[k]);
            context.Vectors.Scale(1 / length, result[k], result[k]);
        }
    }

    private double Dot(double[][] a, double[][] b)
    {
        double sum = 0;
        for (int k = 0; k < a.Length; k++)
            sum += context.Tolerances.Reductions.Dot(a[k], b[k]);
        return sum;
    }

    private void AddScaled(double[][] target, double scale, double[][] other)
    {
        for (int k = 0; k < target.Length; k++)
            context.Vectors.AddScaled(target[k], scale, other[k], target[k]);
    }
}
