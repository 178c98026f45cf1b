using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>A sparse matrix that makes each output row a weighted sum of a few input rows.</summary>
internal sealed class RowMix
{
    private readonly int[] _starts;
    private readonly (int Row, double Weight)[] _taps;

    public RowMix(int inputs, IEnumerable<IEnumerable<(int Row, double Weight)>> outputs)
    {
        (List<int> starts, List<(int Row, double Weight)> taps) = ([0], []);
        foreach (IEnumerable<(int, double)> output in outputs)
        {
            taps.AddRange(output);
            starts.Add(taps.Count);
        }

        (Inputs, _starts, _taps) = (inputs, [.. starts], [.. taps]);
        if (_taps.Any(tap => (uint)tap.Row >= inputs))
            throw new ArgumentOutOfRangeException(nameof(outputs));
    }

    public int Inputs { get; }

    public int Outputs => _starts.Length - 1;

    /// <summary>Mixes packed rows of this length.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Processor processor, ReadOnlySpan<double> source, int length, bool accumulate, Span<double> result)
    {
        var pass = new Pass(this, source, length, accumulate, result);
        processor.Run(ref pass);
    }

    private readonly ref struct Pass(RowMix mix, ReadOnlySpan<double> source, int length, bool accumulate, Span<double> result)
        : IWideKernel
    {
        private readonly ref double _source = ref Elementwise.Start(source, mix.Inputs * length);
        private readonly ref double _result = ref Elementwise.Start(result, mix.Outputs * length);

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            (nuint n, nuint width, bool adds) = ((nuint)length, (nuint)TV.Count, accumulate);
            ref double from = ref _source;
            for (int row = 0; row < mix.Outputs; row++)
            {
                ReadOnlySpan<(int, double)> taps = mix._taps.AsSpan(mix._starts[row]..mix._starts[row + 1]);
                ref double to = ref Unsafe.Add(ref _result, (nuint)row * n);
                nuint i = 0;
                for (; i + 4 * width <= n; i += 4 * width)
                    MixFour<TV>(taps, ref Unsafe.Add(ref from, i), n, adds, ref Unsafe.Add(ref to, i));
                for (; i + width <= n; i += width)
                    Mix<TV>(taps, ref Unsafe.Add(ref from, i), n, adds, ref Unsafe.Add(ref to, i));
                for (; i < n; i++)
                    Mix<Lanes1>(taps, ref Unsafe.Add(ref from, i), n, adds, ref Unsafe.Add(ref to, i));
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void Mix<TV>(ReadOnlySpan<(int, double)> taps, ref double from, nuint pitch, bool adds, ref double to)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = adds ? TV.Load(ref to, 0) : default;
            foreach ((int row, double weight) in taps)
                sum = TV.MultiplyAdd(TV.Broadcast(weight), TV.Load(ref from, (nuint)row * pitch), sum);
            TV.Store(sum, ref to, 0);
        }

        [MethodImpl(Jit.Inline)]
        private static void MixFour<TV>(ReadOnlySpan<(int, double)> taps, ref double from, nuint pitch, bool adds, ref double to)
            where TV : unmanaged, ILanes<TV>
        {
            var w = (nuint)TV.Count;
            TV a = default,
                b = default,
                c = default,
                d = default;
            if (adds)
                (a, b, c, d) = (TV.Load(ref to, 0), TV.Load(ref to, w), TV.Load(ref to, 2 * w), TV.Load(ref to, 3 * w));
            foreach ((int row, double weight) in taps)
            {
                ref double at = ref Unsafe.Add(ref from, (nuint)row * pitch);
                TV k = TV.Broadcast(weight);
                (a, b) = (TV.MultiplyAdd(k, TV.Load(ref at, 0), a), TV.MultiplyAdd(k, TV.Load(ref at, w), b));
                (c, d) = (TV.MultiplyAdd(k, TV.Load(ref at, 2 * w), c), TV.MultiplyAdd(k, TV.Load(ref at, 3 * w), d));
            }

            TV.Store(a, ref to, 0);
            TV.Store(b, ref to, w);
            TV.Store(c, ref to, 2 * w);
            TV.Store(d, ref to, 3 * w);
        }
    }
}
