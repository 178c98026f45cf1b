using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Splitting.Kernels;

/// <summary>
/// The process's worker threads. They start on first use, spin briefly between jobs and then sleep, so no run has
/// anything to dispose. One job runs at a time: a caller that finds the team busy does its own work.
/// </summary>
internal static unsafe class ThreadTeam
{
    // Each worker's cursor has 128 bytes to itself, so that claiming a chunk disturbs no other core.
    private const int CursorStride = 32;

    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;
    private static readonly Worker?[] Workers = new Worker?[Environment.ProcessorCount];
    private static readonly int[] Cursors = new int[(Environment.ProcessorCount + 1) * CursorStride];
    private static readonly Lock FaultLock = new();

    private static int s_busy,
        s_inside,
        s_chunks,
        s_threads,
        s_faultedChunk;
    private static long s_lastTicket,
        s_openTicket;
    private static void* s_job;
    private static delegate*<void*, int, int, void> s_runChunk;
    private static ExceptionDispatchInfo? s_fault;

    public static IEnumerable<Thread> Threads => Workers.OfType<Worker>().Select(worker => worker.Thread);

    [MethodImpl(Jit.Hot)]
    public static bool TryRun<TJob>(ref TJob job, int chunks, int threads)
        where TJob : IChunkedJob, allows ref struct
    {
        if (Interlocked.Exchange(ref s_busy, 1) != 0)
            return false;
        try
        {
            // The job lives on this stack, where the collector keeps its spans up to date until every worker has left.
            TJob local = job;
            s_job = Unsafe.AsPointer(ref local);
            s_runChunk = &RunChunk<TJob>;
            Share(chunks, Math.Min(threads, chunks));
            return true;
        }
        finally
        {
            Volatile.Write(ref s_busy, 0);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void RunChunk<TJob>(void* job, int chunk, int worker)
        where TJob : IChunkedJob, allows ref struct => Unsafe.AsRef<TJob>(job).Run(chunk, worker);

    [MethodImpl(Jit.Hot)]
    private static void Share(int chunks, int threads)
    {
        (s_chunks, s_threads) = (chunks, threads);
        for (int w = 0; w < threads; w++)
            Cursor(w) = RangeStart(w);
        for (int w = 1; w < threads; w++)
            Workers[w] ??= new Worker(w);

        long ticket = ++s_lastTicket;
        Interlocked.Exchange(ref s_openTicket, ticket);
        for (int w = 1; w < threads; w++)
            Workers[w]!.Invite(ticket);
        Drain(0);

        // Closing the door means that we wait only for workers that hold a chunk, never for one that is still waking.
        Interlocked.Exchange(ref s_openTicket, 0);
        SpinWait spin = default;
        while (Volatile.Read(ref s_inside) != 0)
            spin.SpinOnce(sleep1Threshold: -1);

        Interlocked.Exchange(ref s_fault, null)?.Throw();
    }

    // A worker starts on its own range, which is likely in its cache from the last job, and then helps the others.
    [MethodImpl(Jit.Hot)]
    private static void Drain(int worker)
    {
        for (int offset = 0; offset < s_threads; offset++)
        {
            int owner = (worker + offset) % s_threads,
                end = RangeStart(owner + 1),
                chunk;
            while (Volatile.Read(ref Cursor(owner)) < end && (chunk = Interlocked.Increment(ref Cursor(owner)) - 1) < end)
            {
                try
                {
                    s_runChunk(s_job, chunk, worker);
                }
                catch (Exception exception)
                {
                    Record(exception, chunk);
                }
            }
        }
    }

    // The lowest chunk's exception is the one that a single thread would have thrown.
    private static void Record(Exception exception, int chunk)
    {
        lock (FaultLock)
        {
            if (s_fault is null || chunk < s_faultedChunk)
                (s_fault, s_faultedChunk) = (ExceptionDispatchInfo.Capture(exception), chunk);
        }
    }

    private static ref int Cursor(int worker) => ref Cursors[(worker + 1) * CursorStride];

    private static int RangeStart(int worker) => (int)((long)s_chunks * worker / s_threads);

    private sealed class Worker
    {
        private readonly object _bell = new();
        private readonly int _index;
        private long _invitation;
        private int _asleep;

        public Worker(int index)
        {
            _index = index;
            Thread = new Thread(Serve) { IsBackground = true, Name = "Splitting worker" };
            Thread.UnsafeStart();
        }

        public Thread Thread { get; }

        public void Invite(long ticket)
        {
            Interlocked.Exchange(ref _invitation, ticket);
            if (Volatile.Read(ref _asleep) == 0 || Interlocked.Exchange(ref _asleep, 0) == 0)
                return;
            lock (_bell)
                Monitor.Pulse(_bell);
        }

        [MethodImpl(Jit.Hot)]
        private void Serve()
        {
            for (long ticket = 0; ;)
            {
                ticket = AwaitInvitationAfter(ticket);
                Interlocked.Increment(ref s_inside);
                if (Volatile.Read(ref s_openTicket) == ticket)
                    Drain(_index);
                Interlocked.Decrement(ref s_inside);
            }
        }

        [MethodImpl(Jit.Hot)]
        private long AwaitInvitationAfter(long ticket)
        {
            long deadline = Stopwatch.GetTimestamp() + SpinTicks;
            while (Volatile.Read(ref _invitation) == ticket)
            {
                Thread.SpinWait(2);
                if (Stopwatch.GetTimestamp() < deadline)
                    continue;
                lock (_bell)
                {
                    Interlocked.Exchange(ref _asleep, 1);
                    if (Volatile.Read(ref _invitation) == ticket)
                        Monitor.Wait(_bell);
                    Volatile.Write(ref _asleep, 0);
                }
            }

            return Volatile.Read(ref _invitation);
        }
    }
}
