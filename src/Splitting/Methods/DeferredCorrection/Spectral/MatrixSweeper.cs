using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Methods;

/// <summary>
/// The sweep <c>Y − hD·F(Y) = y + h(Q − D)·F(V)</c> from the old values V to the new Y, where D is a stand-in for the
/// integration matrix Q: lower triangular for the stiff terms, and strictly so for the explicit ones.
/// </summary>
internal sealed class MatrixSweeper : ISweeper
{
    private readonly StepperContext _context;
    private readonly Collocation _nodes;
    private readonly ImexSplit _split;
    private readonly Row[][] _rows;
    private readonly double[][] _rhs;
    private readonly double[] _old,
        _change;
    private readonly bool _measures;

    public MatrixSweeper(SpectralDeferredCorrection method, StepperContext context, Collocation nodes, ImexSplit split)
    {
        (_context, _nodes, _split, _measures) = (context, nodes, split, method.Corrections is null);
        (_rhs, _old, _change) = (
            context.NewVectors(nodes.Rule.Count),
            new double[context.Dimension],
            new double[context.Dimension]
        );
        _rows =
        [
            .. SweepMatrices
                .Implicit(nodes.Rule, method.Sweep)
                .Select(matrix =>
                    Enumerable.Range(0, nodes.Rule.Count).Select(k => RowOf(matrix, k, method.Inconsistent)).ToArray()
                ),
        ];
    }

    public double Sweep(int number)
    {
        Row[] rows = _rows[Math.Min(number, _rows.Length - 1)];
        double h = _nodes.Step,
            moved = 0;
        for (int k = _nodes.FirstFree; k < rows.Length; k++)
            _context.Vectors.AddStages(1, _nodes.Start, h, rows[k].Old, _nodes.Slopes, _rhs[k]);
        for (int k = _nodes.FirstFree; k < rows.Length; k++)
        {
            if (rows[k].New.Length > 0)
                _context.Vectors.AddStages(1, _rhs[k], h, rows[k].New, _nodes.Slopes, _rhs[k]);
            moved = Math.Max(moved, Solve(k, h * rows[k].Diagonal));
            if (double.IsNaN(moved) || !_nodes.TryEvaluate(k))
                return double.NaN;
        }

        return moved;
    }

    // Each further stiff term corrects the value that the one before it gave. Where both are stiff the last move is tiny
    // however wrong the value is, so the largest move on the way is what counts.
    private double Solve(int k, double gamma)
    {
        (double[] y, double[] b, double moved) = (_nodes.Values[k], _rhs[k], 0);
        if (_measures)
            y.CopyTo(_old, 0);
        if (_split.Stiff.Length == 0)
            b.CopyTo(y, 0);
        for (int g = 0; g < _split.Stiff.Length; g++)
        {
            if (g > 0)
            {
                moved = Math.Max(moved, Distance(y));
                _context.Vectors.AddScaled(y, -gamma, _nodes.Slope(k, g), b);
            }

            if (!_split.Solver(k, g).TrySolve(_nodes.TimeOf(k), gamma, b, y))
                return double.NaN;
        }

        return Math.Max(moved, Distance(y));
    }

    private double Distance(double[] y)
    {
        if (!_measures)
            return 0;
        _context.Vectors.Subtract(y, _old, _change);
        return _context.InnerTolerances.Norm(_change, _nodes.Start, y);
    }

    private Row RowOf(Matrix<double> stiff, int k, bool inconsistent)
    {
        int groups = _nodes.Groups.Length;
        double[] cheap = [.. Enumerable.Range(0, _nodes.Slopes.Length).Select(i => Weight(i / groups, i % groups))];
        double[] earlier = cheap[..(k * groups)];
        return new(
            [.. cheap.Select((weight, i) => _nodes.Rule.FromStart[k][i / groups] - weight)],
            earlier.Any(w => w != 0) ? earlier : [],
            stiff[k, k]
        );

        double Weight(int j, int group) =>
            group == _split.Stiff.Length
                ? inconsistent
                    ? 0
                    : SweepMatrices.Explicit(_nodes.Rule, k, j)
                : j == k && group > 0
                    ? 0
                    : stiff[k, j];
    }

    /// <summary>The weights of all the old slopes and of the earlier nodes' new ones, each for one fused pass.</summary>
    private readonly record struct Row(double[] Old, double[] New, double Diagonal);
}
