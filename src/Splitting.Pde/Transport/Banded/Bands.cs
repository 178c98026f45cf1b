using System.Numerics.Tensors;

namespace Splitting.Pde.Transport;

/// <summary>
/// A linear operator along one axis with up to five diagonals, each given at every point, and its boundary data.
/// </summary>
internal sealed class Bands(CartesianGrid grid, int direction)
{
    // Short enough that the passes for the diagonals share the nearest cache.
    private const int ChunkLength = 1024;

    private readonly double[]?[] _diagonals = new double[5][];
    private readonly List<(int Point, int Offset, double Weight)> _wraps = [];
    private readonly List<(int Point, double Weight, Boundary Boundary, GridPoint Position)> _data = [];

    public CartesianGrid Grid => grid;

    public Axis Axis { get; } = grid.Axes[direction];

    public int Stride { get; } = grid.Stride(direction);

    public bool IsWide => _diagonals[0] is not null || _diagonals[4] is not null;

    /// <summary>Empty if the diagonal is zero. Entries that wrap round joined ends are in <see cref="Wraps"/> instead.</summary>
    public ReadOnlySpan<double> Diagonal(int offset) => _diagonals[offset + 2];

    public List<(int Point, int Offset, double Weight)> Wraps => _wraps;

    public void Clear()
    {
        foreach (double[]? diagonal in _diagonals)
            diagonal.AsSpan().Clear();
        _wraps.Clear();
        _data.Clear();
    }

    /// <summary>
    /// Adds to the weight of the neighbour at <paramref name="offset"/> in the rate of a point, the i-th of its line.
    /// </summary>
    public void Add(int point, int i, int offset, double weight)
    {
        if (weight == 0)
            return;
        double[] diagonal = _diagonals[offset + 2] ??= new double[grid.PointCount];
        if ((uint)(i + offset) < Axis.PointCount)
            diagonal[point] += weight;
        else
            _wraps.Add((point, offset, weight));
    }

    /// <summary>Adds a multiple of a boundary's value at a position to the rate of a point.</summary>
    public void AddData(int point, double weight, Boundary boundary, GridPoint position)
    {
        if (weight != 0)
            _data.Add((point, weight, boundary, position));
    }

    /// <summary>The matrix, for a species whose first component is <paramref name="origin"/>.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries(int origin) =>
        (
            from offset in Enumerable.Range(-2, 5)
            from entry in (_diagonals[offset + 2] ?? []).Index()
            where entry.Item != 0
            select (origin + entry.Index, origin + entry.Index + offset * Stride, entry.Item)
        ).Concat(_wraps.Select(wrap => (origin + wrap.Point, origin + Wrapped(wrap.Point, wrap.Offset), wrap.Weight)));

    /// <summary>Overwrites <paramref name="result"/>, for one species.</summary>
    public void Apply(double t, ReadOnlySpan<double> u, Span<double> result)
    {
        for (int from = 0; from < u.Length; from += ChunkLength)
        {
            int to = Math.Min(u.Length, from + ChunkLength);
            result[from..to].Clear();
            for (int offset = -2; offset <= 2; offset++)
            {
                (int shift, int first, int end) = (
                    offset * Stride,
                    Math.Max(from, -offset * Stride),
                    Math.Min(to, u.Length - offset * Stride)
                );
                if (_diagonals[offset + 2] is not { } diagonal || first >= end)
                    continue;
                TensorPrimitives.MultiplyAdd(
                    diagonal.AsSpan(first..end),
                    u[(first + shift)..(end + shift)],
                    result[first..end],
                    result[first..end]
                );
            }
        }

        foreach ((int point, int offset, double weight) in _wraps)
            result[point] += weight * u[Wrapped(point, offset)];
        foreach ((int point, double weight, Boundary boundary, GridPoint position) in _data)
            result[point] += weight * boundary.Value(t, position);
    }

    private int Wrapped(int point, int offset) => point + (offset - Math.Sign(offset) * Axis.PointCount) * Stride;
}
