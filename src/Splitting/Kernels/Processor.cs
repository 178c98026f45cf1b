using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Splitting.Kernels;

/// <summary>A kernel that is compiled for whichever vector width the processor has.</summary>
internal interface IWideKernel
{
    void Run<TV>()
        where TV : unmanaged, ILanes<TV>;
}

/// <summary>Work in independent chunks. Their bounds never depend on the thread count, so neither do the results.</summary>
internal interface IChunkedJob
{
    /// <summary>Runs one chunk. <paramref name="worker"/> is below <see cref="Processor.Threads"/> and picks scratch.</summary>
    void Run(int chunk, int worker);
}

/// <summary>The share of the machine that one run may use: a vector width and a number of threads.</summary>
internal sealed class Processor(int maxThreads, int width)
{
    // Handing work to another core and fetching the result costs a few microseconds.
    private const double WorthSharingNanoseconds = 15_000;

    public Processor(int maxThreads)
        : this(maxThreads, WidestWidth) { }

    /// <summary>Doubles in the widest vector that the hardware has. <c>Vector&lt;T&gt;</c> would stop at four.</summary>
    public static int WidestWidth =>
        Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : Vector128.IsHardwareAccelerated ? 2
        : 1;

    public static Processor Serial { get; } = new(1);

    public int Threads { get; } = Math.Min(maxThreads, Environment.ProcessorCount);

    public int Width { get; } = width;

    /// <summary>The other processes that share the run; null if there are none.</summary>
    public Agreement? Peers { get; init; }

    public static int ChunkCount(int length, int chunkLength) => (int)(((long)length + chunkLength - 1) / chunkLength);

    [MethodImpl(Jit.Inline)]
    public void Run<TKernel>(ref TKernel kernel)
        where TKernel : IWideKernel, allows ref struct
    {
        if (Width == 4)
            kernel.Run<Lanes4>();
        else if (Width == 8)
            kernel.Run<Lanes8>();
        else if (Width == 2)
            kernel.Run<Lanes2>();
        else
            kernel.Run<Lanes1>();
    }

    /// <summary>Runs every chunk, on several threads if the job's rough cost on one thread repays that.</summary>
    [MethodImpl(Jit.Inline)]
    public void For<TJob>(ref TJob job, int chunks, double nanoseconds)
        where TJob : IChunkedJob, allows ref struct
    {
        if (chunks > 1 && Threads > 1 && nanoseconds >= WorthSharingNanoseconds && ThreadTeam.TryRun(ref job, chunks, Threads))
            return;
        for (int chunk = 0; chunk < chunks; chunk++)
            job.Run(chunk, 0);
    }
}
