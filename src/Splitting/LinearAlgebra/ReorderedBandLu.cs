using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.LinearAlgebra;

/// <summary>
/// Banded LU in the order of Cuthill and McKee. That interleaves the species of a problem on a line or a ring, however the
/// state is laid out.
/// </summary>
internal sealed class ReorderedBandLu : IShiftedFactors
{
    // A band wider than this many average rows is mostly zeros, and sparse factors are better.
    private const double WidestBand = 3;

    // Solvers for several γ share a pattern.
    private static readonly ConditionalWeakTable<int[], Layout> Layouts = [];

    private readonly BandLu _band;
    private readonly int[] _ranks;

    private ReorderedBandLu(Layout layout) => (_band, _ranks) = (new BandLu(layout.Ranks.Length, layout.Width), layout.Ranks);

    public bool DeterminantIsNegative => _band.DeterminantIsNegative;

    public long EntryCount => _band.Entries.Length;

    /// <summary>Null if there is no narrow band.</summary>
    public static ReorderedBandLu? For(SparseRows pattern)
    {
        Layout layout = Layouts.GetValue(pattern.Columns, _ => Analyze(pattern));
        long entries = pattern.Dimension * (3L * layout.Width + 1);
        return layout.Width <= WidestBand * pattern.Values.Length / pattern.Dimension && entries <= Array.MaxLength
            ? new(layout)
            : null;
    }

    [MethodImpl(Jit.Hot)]
    public bool TryFactor(SparseRows matrix, double shift, double gamma)
    {
        (int[] starts, int[] columns, double[] values, int[] ranks) = (matrix.Starts, matrix.Columns, matrix.Values, _ranks);
        Span<double> band = _band.Entries;
        band.Clear();
        for (int row = 0; row < ranks.Length; row++)
        {
            int origin = _band.PositionOf(ranks[row], 0);
            for (int at = starts[row]; at < starts[row + 1]; at++)
                band[origin + ranks[columns[at]]] = -gamma * values[at];
            band[origin + ranks[row]] += shift;
        }

        return _band.TryFactor();
    }

    [MethodImpl(Jit.Hot)]
    public void SolveInPlace(Span<double> x, Span<double> scratch)
    {
        int[] ranks = _ranks;
        for (int i = 0; i < ranks.Length; i++)
            scratch[ranks[i]] = x[i];
        _band.SolveInPlace(scratch);
        for (int i = 0; i < ranks.Length; i++)
            x[i] = scratch[ranks[i]];
    }

    private static Layout Analyze(SparseRows pattern)
    {
        int[] natural = [.. Enumerable.Range(0, pattern.Dimension)];
        SparseRows transposed = pattern.TransposedPattern();

        // A search ends far from where it began, so the second one starts at the ends of the line.
        int[] order = BreadthFirst(pattern, transposed, natural);
        Array.Reverse(order);
        order = BreadthFirst(pattern, transposed, order);
        var ranks = new int[order.Length];
        for (int k = 0; k < order.Length; k++)
            ranks[order[k]] = k;
        (Layout given, Layout found) = (new(natural, Width(pattern, natural)), new(ranks, Width(pattern, ranks)));
        return given.Width <= found.Width ? given : found;
    }

    private static int[] BreadthFirst(SparseRows pattern, SparseRows transposed, int[] seeds)
    {
        var order = new int[seeds.Length];
        var seen = new bool[seeds.Length];
        (int count, int next) = (0, 0);
        foreach (int seed in seeds)
        {
            for (Visit([seed]); next < count; next++)
            {
                Visit(pattern.ColumnsOf(order[next]));
                Visit(transposed.ColumnsOf(order[next]));
            }
        }

        return order;

        void Visit(ReadOnlySpan<int> unknowns)
        {
            foreach (int unknown in unknowns)
            {
                if (!seen[unknown])
                    (seen[unknown], order[count++]) = (true, unknown);
            }
        }
    }

    private static int Width(SparseRows pattern, int[] ranks)
    {
        int width = 0;
        for (int row = 0; row < ranks.Length; row++)
        {
            foreach (int column in pattern.ColumnsOf(row))
                width = Math.Max(width, Math.Abs(ranks[row] - ranks[column]));
        }

        return width;
    }

    private sealed record Layout(int[] Ranks, int Width);
}
