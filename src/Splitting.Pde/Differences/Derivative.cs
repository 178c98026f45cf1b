using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Splitting.Pde.Differences;

namespace Splitting.Pde;

/// <summary>
/// A first or second derivative along one axis by finite differences, for building terms of your own. It is immutable.
/// </summary>
/// <remarks>
/// Each formula has <c>order + 1</c> points, central where they fit and otherwise the outermost ones. A second derivative
/// is one order lower wherever its points are not symmetric.
/// </remarks>
public sealed class Derivative
{
    private readonly int _points,
        _stride;
    private readonly Tap[][] _rows;

    // Stretches of the axis with the same formula, each of which is one vector operation for each weight.
    private readonly (int First, int Count)[] _runs;

    private Derivative(CartesianGrid grid, int axis, int derivative, int order, bool mirrored)
    {
        ArgumentNullException.ThrowIfNull(grid);
        Errors.RequireIndex(axis, grid.Axes.Count, nameof(axis));
        if (grid.HaloAlong(axis) is not null)
            grid.RequireWhole("a Derivative along its last axis");
        if (order is not (2 or 4 or 6 or 8))
            throw Errors.OutOfRange(nameof(order), $"order is {order}; give 2, 4, 6 or 8.");
        (_points, _stride, _rows) = (
            grid.PointCount,
            grid.Stride(axis),
            DifferenceRows.For(grid.Axes[axis], derivative, order, mirrored)
        );
        int[] starts = [.. Enumerable.Range(0, Length).Where(i => i == 0 || !Continues(_rows[i - 1], _rows[i])), Length];
        _runs = [.. starts.Zip(starts.Skip(1), (first, end) => (first, end - first))];

        bool Continues(Tap[] before, Tap[] row) =>
            before.Concat(row).All(tap => (uint)tap.Index < Length)
            && before.Select(tap => tap with { Index = tap.Index + 1 }).SequenceEqual(row);
    }

    private int Length => _rows.Length;

    /// <summary><c>∂u/∂x</c> along an axis.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="order">2, 4, 6 or 8.</param>
    /// <param name="axis">0 for x, 1 for y, 2 for z.</param>
    /// <param name="mirrored">Reflects the field at both ends, which must be points. That is a no-flux condition.</param>
    public static Derivative First(CartesianGrid grid, int order, int axis = 0, bool mirrored = false) =>
        new(grid, axis, 1, order, mirrored);

    /// <summary><c>∂²u/∂x²</c> along an axis.</summary>
    /// <inheritdoc cref="First"/>
    public static Derivative Second(CartesianGrid grid, int order, int axis = 0, bool mirrored = false) =>
        new(grid, axis, 2, order, mirrored);

    /// <summary>Overwrites <paramref name="result"/> with the derivative of one species.</summary>
    /// <param name="u">The species' values.</param>
    /// <param name="result">As long as <paramref name="u"/>, and apart from it.</param>
    /// <param name="lower">
    /// The value at a lower end that is not a point: one for all grid lines, or one for each. Empty is 0.
    /// </param>
    /// <param name="upper">Likewise at the upper end.</param>
    public void Apply(
        ReadOnlySpan<double> u,
        Span<double> result,
        ReadOnlySpan<double> lower = default,
        ReadOnlySpan<double> upper = default
    )
    {
        Errors.RequireLength(u.Length, _points, nameof(u));
        Errors.RequireLength(result.Length, _points, nameof(result));
        if (u.Overlaps(result))
            throw Errors.Argument(nameof(result), $"result overlaps u; give it an array of its own.");
        if (lower.Length > 1)
            Errors.RequireLength(lower.Length, _points / Length, nameof(lower));
        if (upper.Length > 1)
            Errors.RequireLength(upper.Length, _points / Length, nameof(upper));
        result.Clear();
        for (int start = 0, line = 0; start < _points; start += Length * _stride, line += _stride)
        {
            foreach ((int first, int count) in _runs)
            {
                Span<double> run = result.Slice(start + first * _stride, count * _stride);
                foreach ((int index, double weight) in _rows[first])
                {
                    ReadOnlySpan<double> end = index < 0 ? lower : upper;
                    if ((uint)index < Length)
                        AddScaled(weight, u.Slice(start + index * _stride, run.Length), run);
                    else if (end.Length > 1)
                        AddScaled(weight, end.Slice(line, _stride), run);
                    else if (end.Length == 1)
                        TensorPrimitives.Add(run, weight * end[0], run);
                }
            }
        }
    }

    /// <summary>Adds a multiple of this operator to the block of a Jacobian that takes one species to another's rate.</summary>
    /// <param name="jacobian">The matrix being filled.</param>
    /// <param name="rate">The species whose rate contains the derivative.</param>
    /// <param name="species">The species that is differentiated.</param>
    /// <param name="scale">One factor for all points, or one for each.</param>
    public void AddTo(JacobianEntries jacobian, int rate, int species, params ReadOnlySpan<double> scale)
    {
        ArgumentNullException.ThrowIfNull(jacobian);
        if (scale.Length != 1)
            Errors.RequireLength(scale.Length, _points, nameof(scale));
        for (int point = 0; point < _points; point++)
        {
            int i = point / _stride % Length;
            foreach ((int index, double weight) in _rows[i])
            {
                if ((uint)index >= Length)
                    continue;
                jacobian[rate * _points + point, species * _points + point + (index - i) * _stride] +=
                    weight * scale[scale.Length == 1 ? 0 : point];
            }
        }
    }

    /// <summary>
    /// The linear term that is this derivative of each species times its coefficient, with 0 at ends that are not
    /// points.
    /// </summary>
    public ISplitOperator AsTerm(params double[] coefficients)
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        Errors.RequireAtLeast(coefficients.Length, 1, "coefficients.Length");
        Errors.RequireFinite(coefficients, nameof(coefficients));
        int dimension = CartesianGrid.StateLength(_points, coefficients.Length, nameof(coefficients));
        return SplitOperator.Linear(
            CreateMatrix.SparseOfIndexed(
                dimension,
                dimension,
                from row in Enumerable.Range(0, dimension)
                let i = row / _stride % Length
                from tap in _rows[i]
                where (uint)tap.Index < Length
                select (row, row + (tap.Index - i) * _stride, coefficients[row / _points] * tap.Weight)
            )
        );
    }

    private static void AddScaled(double weight, ReadOnlySpan<double> x, Span<double> y)
    {
        if (x.Length == 1)
            y[0] += weight * x[0];
        else
            TensorPrimitives.MultiplyAdd(x, weight, y, y);
    }
}
