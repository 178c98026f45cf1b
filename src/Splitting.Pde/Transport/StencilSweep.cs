using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>
/// Applies an <see cref="AxisStencil"/> to a chunk of the grid in as few kernel calls as it can, since rows are short.
/// </summary>
internal sealed class StencilSweep
{
    public const int ChunkLength = 1024;

    private static readonly double[] Beyond = new double[ChunkLength];

    private readonly AxisStencil _stencil;

    // Along x, one line's coefficients are repeated so that they cover a chunk that starts anywhere in a row.
    private readonly double[] _lower,
        _upper;

    // Along x, true if only the ends of a row have coefficients of their own.
    private readonly bool _isUniform;

    // Along y and z, the first index after each one at which the coefficients or the neighbours change.
    private readonly int[] _sameUntil = [];

    public StencilSweep(AxisStencil stencil)
    {
        (_stencil, _lower, _upper) = (stencil, stencil.Lower, stencil.Upper);
        int n = stencil.Length;
        if (stencil.Setup.Direction == 0)
        {
            if (!stencil.IsField)
                (_lower, _upper) = (Repeat(_lower), Repeat(_upper));
            _isUniform =
                !stencil.IsField
                && n > 2
                && Enumerable.Range(1, n - 2).All(i => _lower[i] == _lower[1] && _upper[i] == _upper[1]);
            return;
        }

        _sameUntil = new int[n];
        for (int i = n - 1; i >= 0; i--)
        {
            bool same = i > 0 && i < n - 2 && (stencil.IsField || (_lower[i] == _lower[i + 1] && _upper[i] == _upper[i + 1]));
            _sameUntil[i] = same ? _sameUntil[i + 1] : i + 1;
        }

        double[] Repeat(double[] line) => [.. Enumerable.Range(0, n + ChunkLength).Select(k => line[k % n])];
    }

    /// <summary>The result starts at <paramref name="from"/>. The x axis, if a term has it, comes first and so never accumulates.</summary>
    [MethodImpl(Jit.Inline)]
    public void Apply<TV>(ReadOnlySpan<double> u, int from, bool accumulate, Span<double> result)
        where TV : unmanaged, ILanes<TV>
    {
        int to = from + result.Length;
        if (_sameUntil.Length == 0)
            AlongRows<TV>(u, from, to, result);
        else
            AcrossRows<TV>(u, from, to, accumulate, result);
    }

    // The kernel runs straight across the joins between rows, and the two points at each join are then done again.
    [MethodImpl(Jit.Hot)]
    private void AlongRows<TV>(ReadOnlySpan<double> u, int from, int to, Span<double> result)
        where TV : unmanaged, ILanes<TV>
    {
        int n = _stencil.Length,
            firstRow = from - from % n,
            origin = _stencil.IsField ? 0 : firstRow;
        int start = Math.Max(from, 1),
            count = Math.Min(to, u.Length - 1) - start;
        if (count > 0 && _isUniform)
        {
            // A vector's worth at the very start keeps the stores of the rest aligned.
            for (int at = start, end = start + count, length; at < end; at += length)
            {
                length = Math.Min(at < TV.Count ? TV.Count : end, end) - at;
                Stencil.Apply<TV, Constant>(
                    new(_lower[1]),
                    new(_upper[1]),
                    u[(at - 1)..],
                    u[at..],
                    u[(at + 1)..],
                    accumulate: false,
                    result.Slice(at - from, length)
                );
            }
        }
        else if (count > 0)
        {
            Stencil.Apply<TV, Varying>(
                new(_lower.AsSpan(start - origin), count),
                new(_upper.AsSpan(start - origin), count),
                u[(start - 1)..],
                u[start..],
                u[(start + 1)..],
                accumulate: false,
                result.Slice(start - from, count)
            );
        }

        bool periodic = _stencil.IsPeriodic;
        for (int first = firstRow, last = first + n - 1; first < to; first += n, last += n)
        {
            double below = periodic ? u[last] : 0,
                above = periodic ? u[first] : 0;
            if (first >= from)
                result[first - from] =
                    _lower[first - origin] * (below - u[first])
                    + _upper[first - origin] * ((n > 1 ? u[first + 1] : 0) - u[first]);
            if (last < to && n > 1)
                result[last - from] = _lower[last - origin] * (u[last - 1] - u[last]) + _upper[last - origin] * (above - u[last]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void AcrossRows<TV>(ReadOnlySpan<double> u, int from, int to, bool accumulate, Span<double> result)
        where TV : unmanaged, ILanes<TV>
    {
        (int stride, int last, bool periodic) = (_stencil.Stride, _stencil.Length - 1, _stencil.IsPeriodic);
        for (int at = from, count; at < to; at += count)
        {
            int layer = at / stride,
                i = layer % (last + 1);
            count = Math.Min(to, (layer + _sameUntil[i] - i) * stride) - at;
            ReadOnlySpan<double> below =
                i > 0 ? u[(at - stride)..]
                : periodic ? u[(at + last * stride)..]
                : Beyond;
            ReadOnlySpan<double> above =
                i < last ? u[(at + stride)..]
                : periodic ? u[(at - last * stride)..]
                : Beyond;
            Span<double> run = result.Slice(at - from, count);
            if (_stencil.IsField)
                Stencil.Apply<TV, Varying>(
                    new(_lower.AsSpan(at), count),
                    new(_upper.AsSpan(at), count),
                    below,
                    u[at..],
                    above,
                    accumulate,
                    run
                );
            else
                Stencil.Apply<TV, Constant>(new(_lower[i]), new(_upper[i]), below, u[at..], above, accumulate, run);
        }
    }
}
