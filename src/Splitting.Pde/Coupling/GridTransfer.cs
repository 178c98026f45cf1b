using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Transport;

namespace Splitting.Pde.Coupling;

/// <summary>A coarser grid for a diffusion term, and the moves of fields to it and back, one axis after another.</summary>
/// <remarks>Only the axes along which diffusion is strongest are halved, since sweeps smooth an error only along those.</remarks>
internal sealed class GridTransfer
{
    private const double StrongShare = 0.4;
    private const int TileLines = 32;

    private readonly Processor _processor;
    private readonly (int Fine, int Coarse) _points;

    // The strides of the halved axes on the fine grid, x first, and each species' moves along them.
    private readonly int[] _strides;
    private readonly RowMix[][] _interpolate,
        _restrict,
        _average;
    private readonly AlignedArray[] _between;
    private readonly AlignedArray _tileIn,
        _tileOut;

    public GridTransfer(SpeciesDiffusion[] fine, Processor processor)
    {
        AxisStencil[] first = fine[0].Stencils;
        CartesianGrid grid = first[0].Setup.Grid;
        double[] strengths = [.. first.Select((stencil, k) => stencil.Length > 1 ? fine.Max(s => s.Stencils[k].Radius) : -1)];
        int[] halved = [.. Enumerable.Range(0, first.Length).Where(k => strengths[k] >= StrongShare * strengths.Max())];
        RoughShare = halved.Min(k => strengths[k]) / strengths.Where(strength => strength > 0).Sum();

        Axis[] axes = [.. grid.Axes];
        foreach (int k in halved)
            axes[first[k].Setup.Direction] = AxisCoarsening.Halved(first[k].Axis);
        var coarse = new CartesianGrid(axes);
        Coarse = Array.ConvertAll(fine, s => new SpeciesDiffusion(
            coarse,
            Array.ConvertAll(s.Stencils, stencil => AxisCoarsening.Rediscretized(stencil, coarse))
        ));

        var moves = fine.Zip(Coarse, (a, b) => Array.ConvertAll(halved, k => AxisCoarsening.Moves(a.Stencils[k], b.Stencils[k])))
            .ToArray();
        _interpolate = Array.ConvertAll(moves, species => Array.ConvertAll(species, move => move.Interpolate));
        _restrict = Array.ConvertAll(moves, species => Array.ConvertAll(species, move => move.Restrict));
        _average = [Array.ConvertAll(moves[0], move => move.Average)];
        (_processor, _points, _strides) = (
            processor,
            (grid.PointCount, coarse.PointCount),
            Array.ConvertAll(halved, k => first[k].Stride)
        );
        _between = [.. halved.Skip(1).Select(_ => new AlignedArray(grid.PointCount))];
        int tile = _strides[0] == 1 ? Math.Min(TileLines * first[halved[0]].Length, grid.PointCount) : 0;
        (_tileIn, _tileOut) = (new AlignedArray(tile), new AlignedArray(tile));
    }

    public SpeciesDiffusion[] Coarse { get; }

    /// <summary>The least share of the diagonal that resists a mode which is too rough for the coarse grid.</summary>
    public double RoughShare { get; }

    public void Restrict(ReadOnlySpan<double> fine, Span<double> coarse) => Down(_restrict, fine, coarse);

    /// <summary>For any number of fields.</summary>
    public void Average(ReadOnlySpan<double> fine, Span<double> coarse) => Down(_average, fine, coarse);

    // Going up x comes first, and going down last, so its transposes see the fewest points. The axes before one are then fine.
    [MethodImpl(Jit.Hot)]
    public void AddInterpolated(ReadOnlySpan<double> coarse, Span<double> fine)
    {
        for (int s = 0; s < _interpolate.Length; s++)
        {
            ReadOnlySpan<double> from = coarse.Slice(s * _points.Coarse, _points.Coarse);
            for (int k = 0, last = _strides.Length - 1; k <= last; k++)
                from = Move(
                    _interpolate[s][k],
                    _strides[k],
                    from,
                    accumulate: k == last,
                    k == last ? fine[(s * _points.Fine)..] : _between[k]
                );
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Down(RowMix[][] moves, ReadOnlySpan<double> fine, Span<double> coarse)
    {
        for (int field = 0; field * _points.Coarse < coarse.Length; field++)
        {
            ReadOnlySpan<double> from = fine.Slice(field * _points.Fine, _points.Fine);
            for (int k = _strides.Length - 1; k >= 0; k--)
                from = Move(
                    moves[field % moves.Length][k],
                    _strides[k],
                    from,
                    accumulate: false,
                    k == 0 ? coarse[(field * _points.Coarse)..] : _between[k - 1]
                );
        }
    }

    /// <summary>Returns the part of <paramref name="to"/> that it has written.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<double> Move(RowMix mix, int stride, ReadOnlySpan<double> from, bool accumulate, Span<double> to)
    {
        int layers = from.Length / (stride * mix.Inputs);
        for (int layer = 0, lines = 1; layer < layers; layer += lines)
        {
            ReadOnlySpan<double> source = from[(layer * stride * mix.Inputs)..];
            Span<double> result = to[(layer * stride * mix.Outputs)..];
            lines = stride > 1 ? 1 : Math.Min(TileLines, layers - layer);
            if (lines == 1)
            {
                mix.Apply(_processor, source, stride, accumulate, result);
                continue;
            }

            Transpose.Copy(source, lines, mix.Inputs, _tileIn);
            if (accumulate)
                Transpose.Copy(result, lines, mix.Outputs, _tileOut);
            mix.Apply(_processor, _tileIn, lines, accumulate, _tileOut);
            Transpose.Copy(_tileOut, mix.Outputs, lines, result);
        }

        return to[..(layers * stride * mix.Outputs)];
    }
}
