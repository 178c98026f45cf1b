namespace Splitting.Kernels;

/// <summary>The processes that share a run, and the messages between them. All of them must make the same calls in the same order.</summary>
internal abstract class Ranks
{
    private Agreement? _plain;

    public abstract int Rank { get; }

    public abstract int Count { get; }

    /// <summary>This process's share of its machine's cores.</summary>
    public abstract int Threads { get; }

    /// <summary>For use outside a run.</summary>
    public Agreement Plain => _plain ??= new Agreement(this);

    /// <summary>Gives every rank the values of all, in the order of the ranks.</summary>
    public abstract void AllGather(ReadOnlySpan<double> own, Span<double> all);

    /// <summary>Sends each rank an equal part, and receives one from each.</summary>
    public abstract void AllToAll(ReadOnlySpan<double> sent, Span<double> received);

    /// <summary>Starts to send to one rank and to receive from another, either of which is −1 for none. The arrays must be pinned.</summary>
    public abstract void BeginShift(ArraySegment<double> sent, int to, ArraySegment<double> received, int from);

    /// <summary>Waits for all shifts that have begun.</summary>
    public abstract void EndShifts();

    /// <summary>Ends every rank, since the others would wait for this one for ever.</summary>
    public abstract void Abort(string reason);
}
