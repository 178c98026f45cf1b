using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>
/// Every norm and dot product of a run, and so every accept-or-reject decision, is summed here. Chunks are fixed
/// and added in order, so the bits depend on neither the thread count nor where an array lies in memory.
/// </summary>
internal sealed class Reductions(Processor processor, int dimension)
{
    private readonly double[] _partialSums = new double[Processor.ChunkCount(dimension, ChunkLength)];

    private interface ISummand
    {
        TV AddTo<TV>(TV sum, nuint i)
            where TV : unmanaged, ILanes<TV>;
    }

    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Sum(new Product(x, y, dimension));

    public double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The least and greatest magnitude in a part of a state.</summary>
    public static (double Least, double Greatest) Magnitudes(ReadOnlySpan<double> x) =>
        (Math.Abs(TensorPrimitives.MinMagnitude(x)), Math.Abs(TensorPrimitives.MaxMagnitude(x)));

    public bool AllFinite(ReadOnlySpan<double> x) => Sum(new ZeroIfFinite(x, dimension)) == 0;

    /// <summary>
    /// The root mean square of <c>error / (absolute + relative·max(|a|, |b|))</c>; NaN if <paramref name="b"/> is not finite.
    /// </summary>
    public double WeightedRms(
        ReadOnlySpan<double> error,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        double absolute,
        double relative
    ) => Math.Sqrt(Sum(new WeightedSquare<Constant>(error, a, b, new(absolute), new(relative), dimension)) / dimension);

    /// <summary>The same with tolerances for each component.</summary>
    public double WeightedRms(
        ReadOnlySpan<double> error,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> absolute,
        ReadOnlySpan<double> relative
    ) =>
        Math.Sqrt(
            Sum(new WeightedSquare<Varying>(error, a, b, new(absolute, dimension), new(relative, dimension), dimension))
                / dimension
        );

    [MethodImpl(Jit.Hot)]
    private double Sum<TSummand>(TSummand summand)
        where TSummand : ISummand, allows ref struct
    {
        var job = new Job<TSummand>(processor, summand, dimension, _partialSums);
        processor.For(ref job, _partialSums.Length, dimension * NanosecondsEach);
        double total = 0;
        foreach (double part in _partialSums)
            total += part;
        return total;
    }

    private readonly ref struct Job<TSummand>(Processor processor, TSummand summand, int length, double[] sums) : IChunkedJob
        where TSummand : ISummand, allows ref struct
    {
        private readonly TSummand _summand = summand;

        [MethodImpl(Jit.Inline)]
        public void Run(int chunk, int worker)
        {
            int from = chunk * ChunkLength;
            var range = new Range<TSummand>(_summand, from, from + Math.Min(ChunkLength, length - from), ref sums[chunk]);
            processor.Run(ref range);
        }
    }

    private readonly ref struct Range<TSummand>(TSummand summand, int from, int to, ref double result) : IWideKernel
        where TSummand : ISummand, allows ref struct
    {
        private readonly TSummand _summand = summand;
        private readonly ref double _result = ref result;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            TSummand summand = _summand;
            nuint i = (nuint)from,
                end = (nuint)to,
                width = (nuint)TV.Count;
            TV even = default,
                odd = default;
            for (; i + 2 * width <= end; i += 2 * width)
            {
                even = summand.AddTo(even, i);
                odd = summand.AddTo(odd, i + width);
            }

            Lanes1 tail = default;
            for (; i < end; i++)
                tail = summand.AddTo(tail, i);
            _result = TV.Sum(even + odd) + Lanes1.Sum(tail);
        }
    }

    private readonly ref struct Product(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int length) : ISummand
    {
        private readonly ref double _x = ref Start(x, length),
            _y = ref Start(y, length);

        [MethodImpl(Jit.Inline)]
        public TV AddTo<TV>(TV sum, nuint i)
            where TV : unmanaged, ILanes<TV> => TV.MultiplyAdd(TV.Load(ref _x, i), TV.Load(ref _y, i), sum);
    }

    private readonly ref struct ZeroIfFinite(ReadOnlySpan<double> x, int length) : ISummand
    {
        private readonly ref double _x = ref Start(x, length);

        [MethodImpl(Jit.Inline)]
        public TV AddTo<TV>(TV sum, nuint i)
            where TV : unmanaged, ILanes<TV> => sum + (TV.Load(ref _x, i) - TV.Load(ref _x, i));
    }

    private ref struct WeightedSquare<TTolerance>(
        ReadOnlySpan<double> error,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        TTolerance absolute,
        TTolerance relative,
        int length
    ) : ISummand
        where TTolerance : ICoefficient, allows ref struct
    {
        private readonly ref double _error = ref Start(error, length),
            _a = ref Start(a, length),
            _b = ref Start(b, length);
        private readonly TTolerance _absolute = absolute,
            _relative = relative;

        [MethodImpl(Jit.Inline)]
        public readonly TV AddTo<TV>(TV sum, nuint i)
            where TV : unmanaged, ILanes<TV>
        {
            TV before = TV.Abs(TV.Load(ref _a, i)),
                after = TV.Abs(TV.Load(ref _b, i));
            TV scale = TV.MultiplyAdd(_relative.At<TV>(i), TV.IfLess(before, after, after, before), _absolute.At<TV>(i));

            // An infinite state would make any error look small; after − after turns it into NaN.
            TV ratio = TV.Load(ref _error, i) / scale + (after - after);
            return TV.MultiplyAdd(ratio, ratio, sum);
        }
    }
}
