using Splitting.Kernels;

namespace Splitting.Pde.Slabs;

/// <summary>Where one rank's piece of an axis lies in the whole. The pieces differ in length by at most one point.</summary>
internal sealed record AxisCut(Axis Whole, Ranks Ranks)
{
    public int Offset => StartOf(Ranks.Rank);

    public int Length => StartOf(Ranks.Rank + 1) - Offset;

    public int LeastLength => Whole.PointCount / Ranks.Count;

    /// <summary>The rank below, or −1 at a wall.</summary>
    public int Lower => Neighbour(Ranks.Rank, -1);

    public int Upper => Neighbour(Ranks.Rank, 1);

    public int StartOf(int rank) => (int)((long)Whole.PointCount * rank / Ranks.Count);

    public int Neighbour(int rank, int side) =>
        Whole.IsPeriodic || (uint)(rank + side) < Ranks.Count ? (rank + side + Ranks.Count) % Ranks.Count : -1;
}
