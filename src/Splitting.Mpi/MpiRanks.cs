using System.Runtime.InteropServices;
using Splitting.Kernels;

namespace Splitting.Mpi;

/// <summary>The messages of a run, on a communicator of their own.</summary>
/// <remarks>
/// A rank that leaves tells the next one round a ring how many operations it took part in. If that one then waits in a later
/// operation, it would wait for ever, and ends the job.
/// </remarks>
internal sealed unsafe class MpiRanks : Ranks
{
    private const int FarewellTag = 0;

    // Ranks often outnumber cores, so one that has waited this many polls lets others run.
    private const int PollsBeforeYielding = 200;

    private readonly MpiLibrary _mpi;
    private readonly nint _communicator;
    private readonly List<nint> _shifts = [];

    // The count that arrives, and the one that is sent.
    private readonly double[] _farewells = GC.AllocateArray<double>(2, pinned: true);
    private nint _farewell;
    private long _operations;
    private int _tag;
    private bool _hasLeft;

    public MpiRanks(MpiLibrary mpi, nint communicator)
    {
        (_mpi, _communicator) = (mpi, mpi.Duplicate(communicator));
        (Rank, Count) = (mpi.Rank(_communicator), mpi.Size(_communicator));
        _farewell = mpi.Receive(Address(_farewells), 1, Before, FarewellTag, _communicator);
        var machines = new double[Count];
        AllGather([Environment.MachineName.Aggregate(0L, (hash, letter) => (hash * 131 + letter) % (1L << 50))], machines);
        Threads = Math.Max(Environment.ProcessorCount / machines.Count(machine => machine == machines[Rank]), 1);
    }

    public override int Rank { get; }

    public override int Count { get; }

    public override int Threads { get; }

    public MpiTraffic Traffic { get; private set; }

    private int Before => (Rank + Count - 1) % Count;

    public override void AllGather(ReadOnlySpan<double> own, Span<double> all)
    {
        Begin(Traffic with { Collectives = Traffic.Collectives + 1 }, own.Length);
        fixed (
            double* sent = own,
                received = all[..(own.Length * Count)]
        )
            Wait(_mpi.AllGather(sent, own.Length, received, _communicator));
    }

    public override void AllToAll(ReadOnlySpan<double> sent, Span<double> received)
    {
        Begin(Traffic with { Collectives = Traffic.Collectives + 1 }, sent.Length);
        fixed (
            double* from = sent,
                to = received[..sent.Length]
        )
            Wait(_mpi.AllToAll(from, sent.Length / Count, to, _communicator));
    }

    public override void BeginShift(ArraySegment<double> sent, int to, ArraySegment<double> received, int from)
    {
        Begin(Traffic with { Messages = Traffic.Messages + (to < 0 ? 0 : 1) }, to < 0 ? 0 : sent.Count);
        _tag++;
        if (from >= 0)
            _shifts.Add(_mpi.Receive(Address(received), received.Count, from, _tag, _communicator));
        if (to >= 0)
            _shifts.Add(_mpi.Send(Address(sent), sent.Count, to, _tag, _communicator));
    }

    public override void EndShifts()
    {
        foreach (nint request in _shifts)
            Wait(request);
        _shifts.Clear();
        _tag = FarewellTag;
    }

    public override void Abort(string reason)
    {
        Console.Out.Flush();
        Console.Error.WriteLine($"Rank {Rank} of {Count} ends the job: {reason}");

        // A launcher that is told to abort drops the output that it has not yet passed on.
        Thread.Sleep(200);
        _mpi.Abort(_communicator);
        Environment.FailFast(reason);
    }

    public void Leave()
    {
        if (_hasLeft)
            return;
        (_hasLeft, _farewells[1]) = (true, _operations);
        Wait(_mpi.Send(Address(_farewells) + 1, 1, (Rank + 1) % Count, FarewellTag, _communicator));
        while (!_mpi.IsDone(ref _farewell))
            Thread.Sleep(1);
        _mpi.Free(_communicator);
    }

    private static double* Address(ArraySegment<double> pinned) =>
        pinned.Count == 0 ? null : (double*)Marshal.UnsafeAddrOfPinnedArrayElement(pinned.Array!, pinned.Offset);

    private void Begin(MpiTraffic traffic, int values)
    {
        ObjectDisposedException.ThrowIf(_hasLeft, typeof(MpiWorld));
        (Traffic, _operations) = (traffic with { Bytes = traffic.Bytes + 8L * values }, _operations + 1);
    }

    private void Wait(nint request)
    {
        for (long polls = 0; !_mpi.IsDone(ref request); polls++)
        {
            if (polls < PollsBeforeYielding)
                continue;
            if (!_hasLeft && _mpi.IsDone(ref _farewell) && _farewells[0] < _operations)
                Abort($"Rank {Before} has left while the others still need it. An exception there may have been caught.");
            Thread.Yield();
        }
    }
}
