using System.Runtime.CompilerServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>
/// Solves <c>(I − γA) x = b</c> on many lines at once, one in each lane, where A is the three-point
/// <see cref="Stencil"/> with zero beyond the ends of a line, or with its ends joined.
/// </summary>
/// <remarks>
/// Element <c>i</c> of line <c>l</c> is at <c>i·stride + l</c>. The coefficients are packed in the same way for
/// <c>coefficientLanes</c> lines; one lane means that all lines share them. There is no pivoting, which is stable
/// while γ and the coefficients are not negative.
/// </remarks>
internal sealed class TridiagonalPanel(double[] lower, double[] upper, int coefficientLanes, bool periodic)
{
    // Below this many lines a row of the panel is too short to hide the latency of going through memory.
    private const int WideLanes = 8;

    private readonly int _length = lower.Length / coefficientLanes;
    private readonly double[] _pivot = new double[lower.Length],
        _down = new double[lower.Length],
        _up = new double[lower.Length];

    // A ring is an open line without its last point. The spike is that line's response to the last point.
    private readonly double[] _spike = periodic ? new double[lower.Length] : [];

    private int OpenLength => periodic ? _length - 1 : _length;

    /// <summary>Returns false if a pivot vanishes or is not finite.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(double gamma, Processor processor)
    {
        int w = coefficientLanes,
            open = OpenLength * w;
        double check = 0;
        for (int at = 0; at < open; at++)
        {
            double below = gamma * lower[at],
                above = gamma * upper[at];
            double pivot = 1 / (1 + below + above - (at < w ? 0 : below * _up[at - w]));
            (_pivot[at], _down[at], _up[at]) = (pivot, below * pivot, above * pivot);
            check += pivot - pivot;
        }

        return check == 0 && (!periodic || TryCloseRing(gamma, processor));
    }

    /// <summary><paramref name="x"/> may be <paramref name="b"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(ReadOnlySpan<double> b, int stride, int lanes, Processor processor, Span<double> x) =>
        Sweep(b, stride, lanes, periodic, processor, x);

    private bool TryCloseRing(double gamma, Processor processor)
    {
        int w = coefficientLanes,
            last = OpenLength * w;
        Array.Clear(_spike);
        for (int l = 0; l < w; l++)
        {
            _spike[l] += gamma * lower[l];
            _spike[last - w + l] += gamma * upper[last - w + l];
        }

        Sweep(_spike, w, w, closeRing: false, processor, _spike);
        for (int l = 0, at = last; l < w; l++, at++)
        {
            double below = gamma * lower[at],
                above = gamma * upper[at];
            double pivot = 1 / (1 + below * (1 - _spike[at - w]) + above * (1 - _spike[l]));
            if (!double.IsFinite(pivot))
                return false;
            (_pivot[at], _down[at], _up[at]) = (pivot, below * pivot, above * pivot);
        }

        return true;
    }

    [MethodImpl(Jit.Inline)]
    private void Sweep(ReadOnlySpan<double> b, int stride, int lanes, bool closeRing, Processor processor, Span<double> x)
    {
        if (coefficientLanes == 1)
        {
            var sweeps = new Sweeps<SharedFactors>(this, b, stride, lanes, closeRing, x);
            processor.Run(ref sweeps);
        }
        else
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(lanes, coefficientLanes);
            var sweeps = new Sweeps<OwnFactors>(this, b, stride, lanes, closeRing, x);
            processor.Run(ref sweeps);
        }
    }

    private interface IFactorLayout
    {
        static abstract TV Read<TV>(ref double factors, nuint row, nuint lanes, nuint lane)
            where TV : unmanaged, ILanes<TV>;
    }

    private readonly struct SharedFactors : IFactorLayout
    {
        [MethodImpl(Jit.Inline)]
        public static TV Read<TV>(ref double factors, nuint row, nuint lanes, nuint lane)
            where TV : unmanaged, ILanes<TV> => TV.Broadcast(Unsafe.Add(ref factors, row));
    }

    private readonly struct OwnFactors : IFactorLayout
    {
        [MethodImpl(Jit.Inline)]
        public static TV Read<TV>(ref double factors, nuint row, nuint lanes, nuint lane)
            where TV : unmanaged, ILanes<TV> => TV.Load(ref factors, row * lanes + lane);
    }

    private readonly ref struct Sweeps<TLayout>(
        TridiagonalPanel panel,
        ReadOnlySpan<double> b,
        int stride,
        int lanes,
        bool closeRing,
        Span<double> x
    ) : IWideKernel
        where TLayout : IFactorLayout
    {
        private readonly TridiagonalPanel _panel = panel;
        private readonly ref double _b = ref Start(b, (panel._length - 1) * stride + lanes);
        private readonly ref double _x = ref Start(x, (panel._length - 1) * stride + lanes);
        private readonly nuint _stride = (nuint)stride,
            _lanes = (nuint)lanes,
            _rows = (nuint)panel.OpenLength;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            nuint whole = _lanes - _lanes % (nuint)TV.Count,
                lane = 0;
            if (whole >= WideLanes)
                RowByRow<TV>(lane = whole);
            for (; lane < whole; lane += (nuint)TV.Count)
                AlongLines<TV>(lane);
            for (; TV.Count > 1 && lane + 2 <= _lanes; lane += 2)
                AlongLines<Lanes2>(lane);
            for (; lane < _lanes; lane++)
                AlongLines<Lanes1>(lane);
            if (!closeRing)
                return;
            CloseRing<TV>(0, whole);
            CloseRing<Lanes1>(whole, _lanes);
        }

        [MethodImpl(Jit.Hot)]
        private void RowByRow<TV>(nuint count)
            where TV : unmanaged, ILanes<TV>
        {
            ref double pivot = ref _panel._pivot[0],
                down = ref _panel._down[0],
                up = ref _panel._up[0],
                b = ref _b,
                x = ref _x;
            nuint step = _stride,
                w = _lanes,
                rows = _rows,
                width = (nuint)TV.Count;
            for (nuint l = 0; l < count; l += width)
                TV.Store(TLayout.Read<TV>(ref pivot, 0, w, l) * TV.Load(ref b, l), ref x, l);
            for (nuint i = 1; i < rows; i++)
            {
                ref double given = ref Unsafe.Add(ref b, i * step),
                    row = ref Unsafe.Add(ref x, i * step);
                ref double before = ref Unsafe.Subtract(ref row, step);
                for (nuint l = 0; l < count; l += width)
                {
                    TV scaled = TLayout.Read<TV>(ref pivot, i, w, l) * TV.Load(ref given, l);
                    TV.Store(TV.MultiplyAdd(TLayout.Read<TV>(ref down, i, w, l), TV.Load(ref before, l), scaled), ref row, l);
                }
            }

            for (nuint i = rows - 1; i-- > 0;)
            {
                ref double row = ref Unsafe.Add(ref x, i * step),
                    after = ref Unsafe.Add(ref row, step);
                for (nuint l = 0; l < count; l += width)
                    TV.Store(
                        TV.MultiplyAdd(TLayout.Read<TV>(ref up, i, w, l), TV.Load(ref after, l), TV.Load(ref row, l)),
                        ref row,
                        l
                    );
            }
        }

        [MethodImpl(Jit.Hot)]
        private void AlongLines<TV>(nuint l)
            where TV : unmanaged, ILanes<TV>
        {
            ref double pivot = ref _panel._pivot[0],
                down = ref _panel._down[0],
                up = ref _panel._up[0],
                b = ref _b,
                x = ref _x;
            nuint step = _stride,
                w = _lanes,
                rows = _rows;
            TV carry = default;
            for (nuint i = 0; i < rows; i++)
            {
                TV scaled = TLayout.Read<TV>(ref pivot, i, w, l) * TV.Load(ref b, i * step + l);
                TV.Store(carry = TV.MultiplyAdd(TLayout.Read<TV>(ref down, i, w, l), carry, scaled), ref x, i * step + l);
            }

            for (nuint i = rows - 1; i-- > 0;)
            {
                carry = TV.MultiplyAdd(TLayout.Read<TV>(ref up, i, w, l), carry, TV.Load(ref x, i * step + l));
                TV.Store(carry, ref x, i * step + l);
            }
        }

        [MethodImpl(Jit.Hot)]
        private void CloseRing<TV>(nuint from, nuint to)
            where TV : unmanaged, ILanes<TV>
        {
            ref double spike = ref _panel._spike[0],
                x = ref _x;
            nuint step = _stride,
                w = _lanes,
                last = _rows,
                width = (nuint)TV.Count;
            for (nuint l = from; l < to; l += width)
            {
                TV sum = TLayout.Read<TV>(ref _panel._pivot[0], last, w, l) * TV.Load(ref _b, last * step + l);
                sum = TV.MultiplyAdd(
                    TLayout.Read<TV>(ref _panel._down[0], last, w, l),
                    TV.Load(ref x, (last - 1) * step + l),
                    sum
                );
                TV.Store(
                    TV.MultiplyAdd(TLayout.Read<TV>(ref _panel._up[0], last, w, l), TV.Load(ref x, l), sum),
                    ref x,
                    last * step + l
                );
            }

            for (nuint i = 0; i < last && from < to; i++)
            {
                for (nuint l = from; l < to; l += width)
                {
                    TV response = TLayout.Read<TV>(ref spike, i, w, l);
                    TV.Store(
                        TV.MultiplyAdd(response, TV.Load(ref x, last * step + l), TV.Load(ref x, i * step + l)),
                        ref x,
                        i * step + l
                    );
                }
            }
        }
    }
}
