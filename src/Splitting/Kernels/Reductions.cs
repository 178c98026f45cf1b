using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>
/// Every norm and dot product of a run, and so every accept-or-reject decision, is summed here. Chunks are fixed
/// and added in order, so the bits depend on neither the thread count nor where an array lies in memory.
/// </summary>
internal sealed class Reductions(Processor processor, int dimension)
{
    private readonly double[] _partialSums = new double[Processor.ChunkCount(dimension, ChunkLength)];

    private interface ITerms
    {
        TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>;
    }

    /// <summary>How two partial results make one. Joining with 0 must change nothing.</summary>
    private interface IFold
    {
        static abstract TV Join<TV>(TV a, TV b)
            where TV : unmanaged, ILanes<TV>;
    }

    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Sum(new Product(x, y, dimension));

    public double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The least and greatest magnitude in a part of a state.</summary>
    public static (double Least, double Greatest) Magnitudes(ReadOnlySpan<double> x) =>
        (Math.Abs(TensorPrimitives.MinMagnitude(x)), Math.Abs(TensorPrimitives.MaxMagnitude(x)));

    public bool AllFinite(ReadOnlySpan<double> x) => Sum(new ZeroIfFinite(x, dimension)) == 0;

    /// <summary>
    /// The root mean square, or the maximum, of <c>error / (absolute + relative·max(|a|, |b|))</c>; NaN if
    /// <paramref name="b"/> is not finite.
    /// </summary>
    public double WeightedNorm<TTolerance>(
        ReadOnlySpan<double> error,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        TTolerance absolute,
        TTolerance relative,
        bool isMaximum
    )
        where TTolerance : ICoefficient, allows ref struct =>
        Math.Sqrt(
            isMaximum
                ? Reduce<WeightedSquare<TTolerance>, Greatest>(new(error, a, b, absolute, relative, dimension))
                : Sum(new WeightedSquare<TTolerance>(error, a, b, absolute, relative, dimension)) / dimension
        );

    private double Sum<TTerms>(TTerms terms)
        where TTerms : ITerms, allows ref struct => Reduce<TTerms, Total>(terms);

    [MethodImpl(Jit.Hot)]
    private double Reduce<TTerms, TFold>(TTerms terms)
        where TTerms : ITerms, allows ref struct
        where TFold : IFold
    {
        var job = new Job<TTerms, TFold>(processor, terms, dimension, _partialSums);
        processor.For(ref job, _partialSums.Length, dimension * NanosecondsEach);
        return Fold<TFold>(_partialSums);
    }

    [MethodImpl(Jit.Inline)]
    private static double Fold<TFold>(ReadOnlySpan<double> values)
        where TFold : IFold
    {
        Lanes1 result = default;
        foreach (double value in values)
            result = TFold.Join(result, Lanes1.Broadcast(value));
        return Lanes1.Sum(result);
    }

    private readonly struct Total : IFold
    {
        [MethodImpl(Jit.Inline)]
        public static TV Join<TV>(TV a, TV b)
            where TV : unmanaged, ILanes<TV> => a + b;
    }

    private readonly struct Greatest : IFold
    {
        [MethodImpl(Jit.Inline)]
        public static TV Join<TV>(TV a, TV b)
            where TV : unmanaged, ILanes<TV> => TV.Max(a, b);
    }

    private readonly ref struct Job<TTerms, TFold>(Processor processor, TTerms terms, int length, double[] sums) : IChunkedJob
        where TTerms : ITerms, allows ref struct
        where TFold : IFold
    {
        private readonly TTerms _terms = terms;

        [MethodImpl(Jit.Inline)]
        public void Run(int chunk, int worker)
        {
            int from = chunk * ChunkLength;
            var range = new Range<TTerms, TFold>(_terms, from, from + Math.Min(ChunkLength, length - from), ref sums[chunk]);
            processor.Run(ref range);
        }
    }

    private readonly ref struct Range<TTerms, TFold>(TTerms terms, int from, int to, ref double result) : IWideKernel
        where TTerms : ITerms, allows ref struct
        where TFold : IFold
    {
        private readonly TTerms _terms = terms;
        private readonly ref double _result = ref result;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            TTerms terms = _terms;
            nuint i = (nuint)from,
                end = (nuint)to,
                width = (nuint)TV.Count;
            TV even = default,
                odd = default;
            for (; i + 2 * width <= end; i += 2 * width)
            {
                even = TFold.Join(even, terms.At<TV>(i));
                odd = TFold.Join(odd, terms.At<TV>(i + width));
            }

            Lanes1 tail = default;
            for (; i < end; i++)
                tail = TFold.Join(tail, terms.At<Lanes1>(i));
            TV both = TFold.Join(even, odd);
            double lanes = Fold<TFold>(MemoryMarshal.Cast<TV, double>(new ReadOnlySpan<TV>(in both)));
            _result = Lanes1.Sum(TFold.Join(tail, Lanes1.Broadcast(lanes)));
        }
    }

    private readonly ref struct Product(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int length) : ITerms
    {
        private readonly ref double _x = ref Start(x, length),
            _y = ref Start(y, length);

        [MethodImpl(Jit.Inline)]
        public TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV> => TV.Load(ref _x, i) * TV.Load(ref _y, i);
    }

    private readonly ref struct ZeroIfFinite(ReadOnlySpan<double> x, int length) : ITerms
    {
        private readonly ref double _x = ref Start(x, length);

        [MethodImpl(Jit.Inline)]
        public TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV> => TV.Load(ref _x, i) - TV.Load(ref _x, i);
    }

    private ref struct WeightedSquare<TTolerance>(
        ReadOnlySpan<double> error,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        TTolerance absolute,
        TTolerance relative,
        int length
    ) : ITerms
        where TTolerance : ICoefficient, allows ref struct
    {
        private readonly ref double _error = ref Start(error, length),
            _a = ref Start(a, length),
            _b = ref Start(b, length);
        private readonly TTolerance _absolute = absolute,
            _relative = relative;

        [MethodImpl(Jit.Inline)]
        public readonly TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>
        {
            TV before = TV.Abs(TV.Load(ref _a, i)),
                after = TV.Abs(TV.Load(ref _b, i));
            TV scale = TV.MultiplyAdd(_relative.At<TV>(i), TV.IfLess(before, after, after, before), _absolute.At<TV>(i));

            // An infinite state would make any error look small; after − after turns it into NaN.
            TV ratio = TV.Load(ref _error, i) / scale + (after - after);
            return ratio * ratio;
        }
    }
}
