using System.Runtime.CompilerServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>
/// Solves <c>(I − γA) x = b</c> on several lines at once, where each line has its own matrix with up to five diagonals, and its
/// ends may be joined. There is no pivoting.
/// </summary>
/// <remarks>
/// Element i of line l is at <c>Origin + i·lanes + l</c>, with two rows of zeros before and after. Each sweep is then one flat
/// recurrence whose reach is at least a row, and so runs in vectors. A ring is an open line without its last two points, which
/// a 2 × 2 system then settles. Unless the panel is wide, only its first and last rows may use the outer diagonals.
/// </remarks>
internal sealed class BandedPanel(int length, int lanes, bool periodic, bool wide)
{
    private readonly int _open = (periodic ? length - 2 : length) * lanes;
    private readonly bool _wide = wide;
    private readonly int _lanes = lanes;

    // The diagonals from −2 to 2. Factoring replaces them by L's two, the inverse pivot and U's two.
    private readonly AlignedArray[] _bands = [.. Enumerable.Range(0, 5).Select(_ => new AlignedArray((length + 4) * lanes))];
    private readonly double[][] _spikes =
    [
        .. Enumerable.Range(0, periodic ? 2 : 0).Select(_ => new double[(length + 4) * lanes]),
    ];
    private readonly double[] _corner = new double[4 * lanes];

    public int Origin => 2 * _lanes;

    /// <summary>The length of a tile for <see cref="Solve"/>.</summary>
    public int TileLength => (length + 4) * _lanes;

    /// <summary>
    /// Where to put the diagonal of A at this offset, for each <see cref="TryFactor"/>. Joined ends wrap round.
    /// </summary>
    public Span<double> Diagonal(int offset) => _bands[offset + 2].Span.Slice(Origin, length * _lanes);

    /// <summary>Returns false if a pivot vanishes or is not finite.</summary>
    public bool TryFactor(double gamma, Processor processor)
    {
        foreach (double[] spike in _spikes)
            Array.Clear(spike);
        for (int k = 0; k < 2 * _lanes && periodic; k++)
        {
            // The first two and the last two rows of the open line reach the two points that were left out.
            (int row, int lane, int first, int last) = (k / _lanes, k % _lanes, Origin + k, Origin + _open - 2 * _lanes + k);
            for (int s = row; s < 2; s++)
                _spikes[s][first] -= gamma * _bands[s - row][first];
            for (int s = 0; s <= row; s++)
                _spikes[s][last] -= gamma * _bands[4 + s - row][Origin + _open + (row - 2) * _lanes + lane];
        }

        Run(processor, new Factors(this, gamma, forward: true, []));
        return !double.IsNaN(System.Numerics.Tensors.TensorPrimitives.Sum<double>(_bands[2].Span) * 0)
            && (!periodic || TryCloseRing(gamma, processor));
    }

    /// <summary>
    /// Replaces b by x in a tile whose two leading rows are zero. It writes to the tile alone, so threads may share a panel.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(Processor processor, Span<double> tile)
    {
        Span<double> last = tile.Slice(Origin + length * _lanes, 2 * _lanes);
        if (periodic)
            tile.Slice(Origin + _open, 2 * _lanes).CopyTo(last);
        SolveOpen(processor, tile);
        if (!periodic)
            return;
        for (int l = 0; l < _lanes; l++)
        {
            (double a, double b) = (last[l] - Reach(0, l, tile), last[_lanes + l] - Reach(1, l, tile));
            tile[Origin + _open + l] = _corner[4 * l] * a + _corner[4 * l + 1] * b;
            tile[Origin + _open + _lanes + l] = _corner[4 * l + 2] * a + _corner[4 * l + 3] * b;
        }

        Run(processor, new RingUpdate(this, tile));
    }

    // A vector must not be longer than a row, or it would need its own results.
    [MethodImpl(Jit.Inline)]
    private void Run<TKernel>(Processor processor, TKernel kernel)
        where TKernel : IWideKernel, allows ref struct
    {
        int width = Math.Min(processor.Width, _lanes);
        if (width >= 8)
            kernel.Run<Lanes8>();
        else if (width >= 4)
            kernel.Run<Lanes4>();
        else if (width >= 2)
            kernel.Run<Lanes2>();
        else
            kernel.Run<Lanes1>();
    }

    private void SolveOpen(Processor processor, Span<double> tile)
    {
        tile.Slice(Origin + _open, 2 * _lanes).Clear();
        Run(processor, new Factors(this, 0, forward: false, tile));
    }

    /// <summary>One of the last two rows of <c>I − γA</c>, times the open line's values.</summary>
    private double Reach(int row, int lane, ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (int offset = -2; offset <= 2; offset++)
        {
            int column = (length - 2 + row + offset) % length;
            if (column < length - 2)
                sum += _bands[offset + 2][Origin + _open + row * _lanes + lane] * x[Origin + column * _lanes + lane];
        }

        return sum;
    }

    private bool TryCloseRing(double gamma, Processor processor)
    {
        for (int k = Origin + _open; k < Origin + length * _lanes; k++)
        {
            foreach (AlignedArray band in _bands)
                band[k] *= -gamma;
        }

        foreach (double[] spike in _spikes)
            SolveOpen(processor, spike);
        for (int l = 0, at = Origin + _open; l < _lanes; l++, at++)
        {
            double a = 1 + _bands[2][at] - Reach(0, l, _spikes[0]),
                b = _bands[3][at] - Reach(0, l, _spikes[1]);
            double c = _bands[1][at + _lanes] - Reach(1, l, _spikes[0]),
                d = 1 + _bands[2][at + _lanes] - Reach(1, l, _spikes[1]);
            double scale = 1 / (a * d - b * c);
            if (!double.IsFinite(scale))
                return false;
            (_corner[4 * l], _corner[4 * l + 1], _corner[4 * l + 2], _corner[4 * l + 3]) = (
                d * scale,
                -b * scale,
                -c * scale,
                a * scale
            );
        }

        return true;
    }

    private readonly ref struct Factors(BandedPanel panel, double gamma, bool forward, Span<double> tile) : IWideKernel
    {
        private readonly Span<double> _tile = tile;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            nuint from = (nuint)panel.Origin,
                to = from + (nuint)panel._open,
                narrow = panel._wide ? 0 : (nuint)(panel._open - panel._lanes);
            if (forward)
            {
                Loop<TV, Eliminate>(new(panel, gamma), from, to);
                return;
            }

            var sweep = new Substitute(panel, _tile);
            sweep.Forward<TV>(from, from + narrow, wide: false);
            sweep.Forward<TV>(from + narrow, to, wide: true);
            sweep.Backward<TV>(to - narrow, to, wide: false);
            sweep.Backward<TV>(from, to - narrow, wide: true);
        }
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct Eliminate(BandedPanel panel, double gamma) : IFormula
    {
        private readonly ref double _l2 = ref panel._bands[0][0],
            _l1 = ref panel._bands[1][0],
            _pivot = ref panel._bands[2][0];
        private readonly ref double _u1 = ref panel._bands[3][0],
            _u2 = ref panel._bands[4][0];
        private readonly nuint _row = (nuint)panel._lanes;

        [MethodImpl(Jit.Inline)]
        public void At<TV>(nuint k)
            where TV : unmanaged, ILanes<TV>
        {
            TV scale = TV.Broadcast(-gamma),
                one = TV.Broadcast(1),
                l2 = scale * TV.Load(ref _l2, k);
            TV l1 = scale * TV.Load(ref _l1, k) - l2 * TV.Load(ref _u1, k - 2 * _row);
            TV pivot =
                one
                / (one + scale * TV.Load(ref _pivot, k) - l2 * TV.Load(ref _u2, k - 2 * _row) - l1 * TV.Load(ref _u1, k - _row));
            TV.Store((scale * TV.Load(ref _u1, k) - l1 * TV.Load(ref _u2, k - _row)) * pivot, ref _u1, k);
            TV.Store(scale * TV.Load(ref _u2, k) * pivot, ref _u2, k);
            TV.Store(l1 * pivot, ref _l1, k);
            TV.Store(l2 * pivot, ref _l2, k);
            TV.Store(pivot, ref _pivot, k);
        }
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct Substitute(BandedPanel panel, Span<double> tile)
    {
        private readonly ref double _l2 = ref panel._bands[0][0],
            _l1 = ref panel._bands[1][0],
            _pivot = ref panel._bands[2][0];
        private readonly ref double _u1 = ref panel._bands[3][0],
            _u2 = ref panel._bands[4][0],
            _x = ref Start(tile, panel.TileLength);
        private readonly nuint _row = (nuint)panel._lanes;

        [MethodImpl(Jit.Inline)]
        public void Forward<TV>(nuint from, nuint to, bool wide)
            where TV : unmanaged, ILanes<TV>
        {
            for (; from + (nuint)TV.Count <= to; from += (nuint)TV.Count)
                Down<TV>(from, wide);
            for (; from < to; from++)
                Down<Lanes1>(from, wide);
        }

        [MethodImpl(Jit.Inline)]
        public void Backward<TV>(nuint from, nuint to, bool wide)
            where TV : unmanaged, ILanes<TV>
        {
            for (; to >= from + (nuint)TV.Count; to -= (nuint)TV.Count)
                Up<TV>(to - (nuint)TV.Count, wide);
            for (; to > from; to--)
                Up<Lanes1>(to - 1, wide);
        }

        [MethodImpl(Jit.Inline)]
        private void Down<TV>(nuint k, bool wide)
            where TV : unmanaged, ILanes<TV>
        {
            TV x = TV.Load(ref _pivot, k) * TV.Load(ref _x, k);
            if (wide)
                x = TV.NegatedMultiplyAdd(TV.Load(ref _l2, k), TV.Load(ref _x, k - 2 * _row), x);
            TV.Store(TV.NegatedMultiplyAdd(TV.Load(ref _l1, k), TV.Load(ref _x, k - _row), x), ref _x, k);
        }

        [MethodImpl(Jit.Inline)]
        private void Up<TV>(nuint k, bool wide)
            where TV : unmanaged, ILanes<TV>
        {
            TV x = TV.Load(ref _x, k);
            if (wide)
                x = TV.NegatedMultiplyAdd(TV.Load(ref _u2, k), TV.Load(ref _x, k + 2 * _row), x);
            TV.Store(TV.NegatedMultiplyAdd(TV.Load(ref _u1, k), TV.Load(ref _x, k + _row), x), ref _x, k);
        }
    }

    private ref struct RingUpdate(BandedPanel panel, Span<double> tile) : IWideKernel, IFormula
    {
        private readonly ref double _first = ref panel._spikes[0][0],
            _second = ref panel._spikes[1][0],
            _x = ref Start(tile, panel.TileLength);
        private readonly nuint _row = (nuint)panel._lanes,
            _end = (nuint)(panel.Origin + panel._open);
        private nuint _at;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            for (_at = 2 * _row; _at < _end; _at += _row)
                Loop<TV, RingUpdate>(this, 0, _row);
        }

        [MethodImpl(Jit.Inline)]
        public readonly void At<TV>(nuint lane)
            where TV : unmanaged, ILanes<TV>
        {
            TV x = TV.NegatedMultiplyAdd(
                TV.Load(ref _first, _at + lane),
                TV.Load(ref _x, _end + lane),
                TV.Load(ref _x, _at + lane)
            );
            TV.Store(
                TV.NegatedMultiplyAdd(TV.Load(ref _second, _at + lane), TV.Load(ref _x, _end + _row + lane), x),
                ref _x,
                _at + lane
            );
        }
    }
}
