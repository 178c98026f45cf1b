namespace Splitting.Mpi;

/// <summary>What one rank has sent.</summary>
public readonly record struct MpiTraffic
{
    /// <summary>Messages to single ranks, such as halos.</summary>
    public long Messages { get; internal init; }

    /// <summary>Operations in which all ranks take part, such as norms.</summary>
    public long Collectives { get; internal init; }

    /// <summary>The bytes given to both.</summary>
    public long Bytes { get; internal init; }
}
