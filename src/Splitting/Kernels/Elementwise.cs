using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Splitting.Kernels;

/// <summary>A formula for the elements from one index on, as many as a vector holds.</summary>
internal interface IFormula
{
    void At<TV>(nuint i)
        where TV : unmanaged, ILanes<TV>;
}

/// <summary>The one loop behind every elementwise kernel: whole vectors, then a scalar tail.</summary>
internal static class Elementwise
{
    public const int ChunkLength = 4096;

    /// <summary>The rough cost of an element that is in cache, to decide whether threads pay.</summary>
    public const double NanosecondsEach = 0.5;

    [MethodImpl(Jit.Inline)]
    public static void Run<TFormula>(Processor processor, TFormula formula, int length)
        where TFormula : IFormula, allows ref struct
    {
        var job = new Job<TFormula>(processor, formula, length);
        processor.For(ref job, Processor.ChunkCount(length, ChunkLength), length * NanosecondsEach);
    }

    [MethodImpl(Jit.Inline)]
    public static void Loop<TV, TFormula>(TFormula formula, nuint from, nuint to)
        where TV : unmanaged, ILanes<TV>
        where TFormula : IFormula, allows ref struct
    {
        nuint i = from;
        for (; i + (nuint)TV.Count <= to; i += (nuint)TV.Count)
            formula.At<TV>(i);
        for (; i < to; i++)
            formula.At<Lanes1>(i);
    }

    /// <summary>The start of a span that a kernel will walk unchecked for <paramref name="length"/> elements.</summary>
    [MethodImpl(Jit.Inline)]
    public static ref double Start(ReadOnlySpan<double> span, int length) => ref MemoryMarshal.GetReference(span[..length]);

    [MethodImpl(Jit.Hot)]
    private static void Range<TV, TFormula>(scoped ref TFormula formula, int from, int to)
        where TV : unmanaged, ILanes<TV>
        where TFormula : IFormula, allows ref struct => Loop<TV, TFormula>(formula, (nuint)from, (nuint)to);

    private ref struct Job<TFormula>(Processor processor, TFormula formula, int length) : IChunkedJob
        where TFormula : IFormula, allows ref struct
    {
        private TFormula _formula = formula;

        [MethodImpl(Jit.Inline)]
        public void Run(int chunk, int worker)
        {
            int from = chunk * ChunkLength,
                to = from + Math.Min(ChunkLength, length - from),
                width = processor.Width;
            if (width == 4)
                Range<Lanes4, TFormula>(ref _formula, from, to);
            else if (width == 8)
                Range<Lanes8, TFormula>(ref _formula, from, to);
            else if (width == 2)
                Range<Lanes2, TFormula>(ref _formula, from, to);
            else
                Range<Lanes1, TFormula>(ref _formula, from, to);
        }
    }
}
