using Splitting.LinearAlgebra;

namespace Splitting.SubSolvers;

/// <summary>The φ functions for the last few step sizes, since a splitting cycles through two or three.</summary>
/// <remarks>
/// Where large entries cancel, as in a fast equilibrium, the slow modes of the exponential are wrong by about ‖hA‖ ulps.
/// If that would show at the tolerance, it is computed with twice the digits.
/// </remarks>
internal sealed class PhiCache(SparseRows matrix, int highest, SolverContext context)
{
    private const int Entries = 4;

    private readonly IPhiFunctions[] _plain =
    [
        .. Enumerable.Range(0, Entries).Select(_ => new PhiFunctions<double>(matrix, highest)),
    ];
    private readonly IPhiFunctions[] _precise =
    [
        .. Enumerable.Range(0, Entries).Select(_ => new PhiFunctions<DoubleDouble>(matrix, highest)),
    ];

    // The errors of successive steps may add up, hence the margin of a thousand.
    private readonly double _longestPlain = Math.Max(10, context.Tolerances.LeastRelative / 1e-13) / matrix.InfinityNorm();
    private int _oldest;

    public IPhiFunctions For(double h)
    {
        IPhiFunctions[] entries = Math.Abs(h) <= _longestPlain ? _plain : _precise;
        foreach (IPhiFunctions entry in entries)
        {
            if (entry.Step == h)
                return entry;
        }

        IPhiFunctions fresh = entries[_oldest = (_oldest + 1) % Entries];
        fresh.Compute(h);
        context.Counters.Factorizations++;
        return fresh;
    }
}
