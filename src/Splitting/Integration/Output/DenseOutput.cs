using System.Numerics.Tensors;
using Splitting.Quadratures;

namespace Splitting.Integration;

/// <summary>The whole solution, as a polynomial for each step, known by its values at Chebyshev's points.</summary>
internal sealed class DenseOutput(SignKeeper? signs)
{
    private readonly List<(double Start, double End, double[][] States)> _pieces = [];

    public void Add(StepInterior interior, double start, double end, ReadOnlySpan<double> y)
    {
        var states = new double[interior.Degree + 1][];
        bool joins = _pieces.Count > 0 && y.SequenceEqual(_pieces[^1].States[^1]);
        states[0] = joins ? _pieces[^1].States[^1] : [.. y];
        for (int k = 1; k < states.Length; k++)
            interior.StateAt(
                k == interior.Degree ? end : start + (end - start) * Node(k, interior.Degree),
                states[k] = new double[y.Length]
            );
        _pieces.Add((start, end, states));
    }

    /// <summary>For a time before the end of the last step. At a jump it is the state after it.</summary>
    public double[] At(double t)
    {
        int low = 0;
        for (int high = _pieces.Count - 1, sign = Math.Sign(_pieces[0].End - _pieces[0].Start); low < high;)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = sign * (t - _pieces[middle].Start) >= 0 ? (middle, high) : (low, middle - 1);
        }

        (double start, double end, double[][] states) = _pieces[low];
        (double[] weights, double[] y) = (new double[states.Length], new double[states[0].Length]);
        LagrangeBasis.Weigh([.. states.Select((_, k) => Node(k, states.Length - 1))], (t - start) / (end - start), weights);
        for (int k = 0; k < states.Length; k++)
            TensorPrimitives.MultiplyAdd(states[k], weights[k], y, y);
        signs?.Clip(y);
        return y;
    }

    private static double Node(int k, int degree) => (1 - double.CosPi((double)k / degree)) / 2;
}
