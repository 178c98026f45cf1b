using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>How a line of values goes on beyond its ends.</summary>
internal enum Continuation
{
    Periodic,

    /// <summary>Mirrored in its end points.</summary>
    Even,

    /// <summary>Mirrored with a change of sign, in zeros just beyond its ends.</summary>
    Odd,
}

/// <summary>
/// The transform <c>Σ xⱼ (cos + sin)(2πjk/N)</c> of continued lines, whose period is N. It is real, it diagonalises the second
/// difference, and twice over it multiplies by N. Two lines go through one complex transform.
/// </summary>
internal sealed unsafe class HartleyTransform
{
    private readonly PanelFft _fft;
    private readonly Processor _processor;
    private readonly AlignedArray[] _panels;

    // For each element of the period, its point and its sign; and for each point, where its frequency and the opposite lie.
    private readonly (int Point, double Sign)[] _sources;
    private readonly (int Same, int Opposite)[] _places;

    public HartleyTransform(int points, Continuation continuation, Processor processor)
    {
        int period = PeriodOf(points, continuation);
        (_fft, _processor, FirstFrequency) = (new PanelFft(period), processor, continuation == Continuation.Odd ? 1 : 0);
        _panels = [.. Enumerable.Range(0, processor.Threads).Select(_ => new AlignedArray(2 * period * processor.Width))];
        _places =
        [
            .. Enumerable.Range(FirstFrequency, points).Select(k => (_fft.PlaceOf(k), _fft.PlaceOf((period - k) % period))),
        ];
        _sources =
        [
            .. Enumerable
                .Range(0, period)
                .Select(j =>
                    continuation switch
                    {
                        Continuation.Periodic => (j, 1.0),
                        Continuation.Even => (Math.Min(j, period - j), 1),
                        _ => j % (points + 1) == 0 ? (0, 0) : (Math.Min(j, period - j) - 1, j <= points ? 1 : -1),
                    }
                ),
        ];
    }

    public int Period => _fft.Length;

    /// <summary>The frequency k of the first result; the others follow in order.</summary>
    public int FirstFrequency { get; }

    public static int PeriodOf(int points, Continuation continuation) =>
        continuation == Continuation.Periodic ? points
        : continuation == Continuation.Even ? 2 * (points - 1)
        : 2 * (points + 1);

    /// <summary>Transforms every line of a field, in which the points of a line are <paramref name="stride"/> apart.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(Span<double> field, int stride)
    {
        int across = Processor.ChunkCount(stride, 2 * _processor.Width);
        fixed (double* values = field)
        {
            var job = new Job(this, values, stride, across);
            _processor.For(ref job, field.Length / (stride * _places.Length) * across, 0.3 * field.Length);
        }
    }

    private readonly struct Job(HartleyTransform transform, double* field, int stride, int across) : IChunkedJob
    {
        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            (int width, (int layer, int panel)) = (2 * transform._processor.Width, Math.DivRem(chunk, across));
            fixed (double* scratch = transform._panels[worker].Span)
            {
                double* first = field + (nint)layer * stride * transform._places.Length + panel * width;
                var lines = new Lines(transform, first, stride, Math.Min(width, stride - panel * width), scratch);
                transform._processor.Run(ref lines);
            }
        }
    }

    private readonly struct Lines(HartleyTransform transform, double* first, nint stride, int count, double* scratch)
        : IWideKernel
    {
        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            TV* panel = (TV*)scratch,
                partial = stackalloc TV[2];
            bool isFull = count == 2 * TV.Count;
            TV* element = panel;
            foreach ((int point, double sign) in transform._sources)
            {
                var row = (TV*)(first + point * stride);
                if (!isFull)
                    Copy((double*)row, (double*)(row = partial));
                TV scale = TV.Broadcast(0.5 * sign);
                (element[0], element[1]) = (scale * row[0], scale * row[1]);
                element += 2;
            }

            transform._fft.Transform(panel);
            double* next = first;
            foreach ((int same, int opposite) in transform._places)
            {
                TV* a = panel + 2 * same,
                    b = panel + 2 * opposite,
                    row = isFull ? (TV*)next : partial;
                (row[0], row[1]) = (a[0] + b[0] + (b[1] - a[1]), a[1] + b[1] + (a[0] - b[0]));
                if (!isFull)
                    Copy((double*)partial, next);
                next += stride;
            }
        }

        [MethodImpl(Jit.Inline)]
        private void Copy(double* from, double* to)
        {
            for (int lane = 0; lane < count; lane++)
                to[lane] = from[lane];
        }
    }
}
