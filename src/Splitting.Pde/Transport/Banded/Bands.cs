using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Splitting.Kernels;
using Splitting.Pde.Slabs;

namespace Splitting.Pde.Transport;

/// <summary>A linear operator along one axis, as three or five diagonals and a few other entries, and its boundary data.</summary>
internal sealed class Bands
{
    private readonly BandProduct _product;
    private readonly AlignedArray _diagonals;
    private readonly int _length,
        _stride,
        _points,
        _pitch;
    private readonly List<(int Point, int Other, int Offset, double Weight)> _extras = [];
    private readonly List<(int Point, bool Upper, int Ghost, double Weight)> _ghosts = [];
    private readonly Axis _axis;
    private readonly Halo? _halo;
    private readonly List<(int Point, double Weight, Boundary Boundary, GridPoint Position)> _data = [];

    public Bands(LineRule rule)
    {
        (_length, _stride, _points) = (rule.Axis.PointCount, rule.Grid.Stride(rule.Direction), rule.Grid.PointCount);
        (IsShared, _axis, _halo) = (rule.IsSameOnAllLines, rule.Axis, rule.Halo);
        _product = new(Reach: rule.IsWide ? 2 : 1, IsShared ? _length : _points, _stride);
        (_pitch, _diagonals) = (_product.Pitch, new(Sizes.Of(2 * _product.Reach + 1, _product.Pitch)));
    }

    /// <summary>True if the diagonals are those of one line, and serve all.</summary>
    public bool IsShared { get; }

    /// <summary>Entries that wrap round joined ends, or that reach beyond the diagonals from an end.</summary>
    public ReadOnlySpan<(int Point, int Other, int Offset, double Weight)> Extras => CollectionsMarshal.AsSpan(_extras);

    /// <summary>Empty if there is no such diagonal.</summary>
    public ReadOnlySpan<double> Diagonal(int offset) =>
        Math.Abs(offset) > _product.Reach ? [] : _diagonals.Span.Slice((_product.Reach + offset) * _pitch, _product.Length);

    public void Clear()
    {
        _diagonals.Span.Clear();
        _extras.Clear();
        _ghosts.Clear();
        _data.Clear();
    }

    /// <summary>Adds to the weight of the neighbour at <paramref name="offset"/> in the rate of a point, the i-th of its line.</summary>
    public void Add(int point, int i, int offset, double weight)
    {
        if (IsShared && point != i * _stride)
            return;
        if ((uint)(i + offset) < (uint)_length && Math.Abs(offset) <= _product.Reach)
            _diagonals[(_product.Reach + offset) * _pitch + (IsShared ? i : point)] += weight;
        else if (weight != 0)
            AddExtra(point, i, offset, weight);
    }

    /// <summary>Sets the whole row of a point that is not an end, in an operator that is not wide.</summary>
    [MethodImpl(Jit.Inline)]
    public void SetRow(int point, int i, double lower, double main, double upper)
    {
        Span<double> entries = _diagonals.Span[(IsShared ? i : point)..];
        (entries[0], entries[_pitch], entries[2 * _pitch]) = (lower, main, upper);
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
            from offset in Enumerable.Range(-_product.Reach, 2 * _product.Reach + 1)
            from point in Enumerable.Range(0, _points)
            let weight = Diagonal(offset)[IsShared ? point / _stride % _length : point]
            where weight != 0
            select (origin + point, origin + point + offset * _stride, weight)
        ).Concat(_extras.Select(extra => (origin + extra.Point, origin + extra.Other, extra.Weight)));

    /// <summary>Sets the result to the rates of each species, plus the addend unless that is empty.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Processor processor, double t, ReadOnlySpan<double> y, ReadOnlySpan<double> addend, Span<double> result)
    {
        _halo?.Begin(y, _product.Reach);
        for (int at = 0, species = 0; at < y.Length; at += _points, species++)
        {
            _product.Apply(
                processor,
                _diagonals,
                y.Slice(at, _points),
                addend.IsEmpty ? [] : addend[at..],
                multiplies: false,
                result[at..]
            );
            foreach ((int point, int other, _, double weight) in Extras)
                result[at + point] += weight * y[at + other];
            foreach ((int point, double weight, Boundary boundary, GridPoint position) in _data)
                result[at + point] += weight * boundary.ValueOf(species, t, position);
        }

        _halo?.End();
        AddGhosts(scale: 1, [], result);
    }

    /// <summary>Sets the result to the matrix times each species, times a factor at each point.</summary>
    [MethodImpl(Jit.Hot)]
    public void ApplyScaled(Processor processor, ReadOnlySpan<double> y, ReadOnlySpan<double> factors, Span<double> result)
    {
        _halo?.Begin(y, _product.Reach);
        for (int at = 0; at < y.Length; at += _points)
        {
            _product.Apply(processor, _diagonals, y.Slice(at, _points), factors, multiplies: true, result[at..]);
            foreach ((int point, int other, _, double weight) in Extras)
                result[at + point] += factors[point] * weight * y[at + other];
        }

        _halo?.End();
        AddGhosts(scale: 1, factors, result);
    }

    /// <summary>Adds what each species takes from the halo, times a factor at each point unless there are none.</summary>
    public void AddGhosts(double scale, ReadOnlySpan<double> factors, Span<double> result)
    {
        for (int s = 0; _halo is not null && s * _points < result.Length; s++)
        {
            ReadOnlySpan<double> below = _halo.Ghosts(upper: false, s),
                above = _halo.Ghosts(upper: true, s);
            foreach ((int point, bool upper, int ghost, double weight) in _ghosts)
                result[s * _points + point] +=
                    (factors.IsEmpty ? scale : factors[point]) * weight * (upper ? above : below)[ghost];
        }
    }

    private void AddExtra(int point, int i, int offset, double weight)
    {
        int reach = ((i + offset + _length) % _length - i) * _stride;
        for (int layer = 0; layer < (IsShared ? _points : 1); layer += _stride * _length)
        {
            for (int at = point + layer; at < point + layer + (IsShared ? _stride : 1); at++)
            {
                if ((uint)(i + offset) >= _length && _axis.IsCut(upper: offset > 0))
                    _ghosts.Add(
                        (
                            at,
                            offset > 0,
                            (offset > 0 ? i + offset - _length : i + offset + _product.Reach) * _stride + at % _stride,
                            weight
                        )
                    );
                else
                    _extras.Add((at, at + reach, offset, weight));
            }
        }
    }
}
