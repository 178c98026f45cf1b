using System.Numerics;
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

    public Agreement? Peers => processor.Peers;

    /// <summary>The components on all ranks.</summary>
    public double WholeDimension { get; } = processor.Peers?.Sum(dimension) ?? dimension;

    /// <summary>True on every rank if it is on one. Any choice that rests on one rank's data must pass through here.</summary>
    public bool Any(bool own) => Peers?.Any(own) ?? own;

    public double Max(double own) => Peers?.Max(own) ?? own;

    public double Min(double own) => Peers?.Min(own) ?? own;

    /// <summary>The mean over all components, from the sum over this rank's.</summary>
    public double Mean(double ownSum) => (Peers?.Sum(ownSum) ?? ownSum) / WholeDimension;

    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Sum(new Product(x, y, dimension));

    public double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The least and greatest magnitude in a part of a state.</summary>
    public static (double Least, double Greatest) Magnitudes(ReadOnlySpan<double> x) =>
        (Math.Abs(TensorPrimitives.MinMagnitude(x)), Math.Abs(TensorPrimitives.MaxMagnitude(x)));

    /// <summary>The least and the greatest of some finite values.</summary>
    [MethodImpl(Jit.Hot)]
    public static (double Least, double Greatest) Bounds(ReadOnlySpan<double> x)
    {
        // Two pairs, since each comparison must wait for the last.
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        Vector<double> least = new(x[0]),
            greatest = least,
            otherLeast = least,
            otherGreatest = least;
        for (int i = 0, j = vectors.Length - 1; i <= j; i++, j--)
        {
            (least, greatest) = (Vector.MinNative(least, vectors[i]), Vector.MaxNative(greatest, vectors[i]));
            (otherLeast, otherGreatest) = (Vector.MinNative(otherLeast, vectors[j]), Vector.MaxNative(otherGreatest, vectors[j]));
        }

        (least, greatest) = (Vector.MinNative(least, otherLeast), Vector.MaxNative(greatest, otherGreatest));
        (double low, double high) = (x[0], x[0]);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            double last = x[Math.Max(x.Length - 1 - lane, 0)];
            (low, high) = (Math.Min(low, Math.Min(least[lane], last)), Math.Max(high, Math.Max(greatest[lane], last)));
        }

        return (low, high);
    }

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
        Norm(new WeightedSquare<TTolerance>(error, a, b, absolute, relative, dimension), isMaximum);

    /// <summary>The same norm of x, after <c>b += x</c> and <c>change = b − a</c>.</summary>
    public double Correct<TTolerance>(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        Span<double> b,
        Span<double> change,
        TTolerance absolute,
        TTolerance relative,
        bool isMaximum
    )
        where TTolerance : ICoefficient, allows ref struct =>
        Norm(new Corrected<TTolerance>(x, a, b, change, absolute, relative, dimension), isMaximum);

    [MethodImpl(Jit.Inline)]
    private static TV Square<TV>(TV error, TV before, TV after, TV absolute, TV relative)
        where TV : unmanaged, ILanes<TV>
    {
        (before, after) = (TV.Abs(before), TV.Abs(after));

        // An infinite state would make any error look small; after − after turns it into NaN.
        TV ratio = error / TV.MultiplyAdd(relative, TV.IfLess(before, after, after, before), absolute) + (after - after);
        return ratio * ratio;
    }

    private double Norm<TSquares>(TSquares squares, bool isMaximum)
        where TSquares : ITerms, allows ref struct =>
        Math.Sqrt(isMaximum ? Reduce<TSquares, Greatest>(squares) : Sum(squares) / WholeDimension);

    private double Sum<TTerms>(TTerms terms)
        where TTerms : ITerms, allows ref struct => Reduce<TTerms, Total>(terms);

    [MethodImpl(Jit.Hot)]
    private double Reduce<TTerms, TFold>(TTerms terms)
        where TTerms : ITerms, allows ref struct
        where TFold : IFold
    {
        var job = new Job<TTerms, TFold>(processor, terms, dimension, _partialSums);
        processor.For(ref job, _partialSums.Length, dimension * NanosecondsEach);
        double own = Fold<TFold>(_partialSums);
        return Peers is null ? own
            : typeof(TFold) == typeof(Total) ? Peers.Sum(own)
            : Peers.Max(own);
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
            where TV : unmanaged, ILanes<TV> =>
            Square(TV.Load(ref _error, i), TV.Load(ref _a, i), TV.Load(ref _b, i), _absolute.At<TV>(i), _relative.At<TV>(i));
    }

    private readonly ref struct Corrected<TTolerance>(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        Span<double> b,
        Span<double> change,
        TTolerance absolute,
        TTolerance relative,
        int length
    ) : ITerms
        where TTolerance : ICoefficient, allows ref struct
    {
        private readonly ref double _x = ref Start(x, length),
            _a = ref Start(a, length),
            _b = ref Start(b, length),
            _change = ref Start(change, length);
        private readonly TTolerance _absolute = absolute,
            _relative = relative;

        [MethodImpl(Jit.Inline)]
        public TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>
        {
            TV correction = TV.Load(ref _x, i),
                before = TV.Load(ref _a, i),
                after = TV.Load(ref _b, i) + correction;
            TV.Store(after, ref _b, i);
            TV.Store(after - before, ref _change, i);
            return Square(correction, before, after, _absolute.At<TV>(i), _relative.At<TV>(i));
        }
    }
}
