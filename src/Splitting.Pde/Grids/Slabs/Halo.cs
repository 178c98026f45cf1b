namespace Splitting.Pde.Slabs;

/// <summary>The planes just beyond a slab, which belong to its neighbours. One exchange is under way at a time.</summary>
/// <remarks>Each side holds, for each field, as many planes as the exchange reaches, in ascending order.</remarks>
internal sealed class Halo(AxisCut cut, int points)
{
    // What is sent down and up, and what arrives from below and above.
    private readonly double[][] _buffers =
    [
        [],
        [],
        [],
        [],
    ];

    public AxisCut Cut => cut;

    /// <summary>The points in one plane.</summary>
    public int Plane { get; } = points / cut.Length;

    public int Reach { get; private set; }

    /// <summary>The ghost planes of one field on one side; empty at a wall.</summary>
    public Span<double> Ghosts(bool upper, int field) =>
        (upper ? cut.Upper : cut.Lower) < 0 ? [] : _buffers[upper ? 3 : 2].AsSpan(field * Reach * Plane, Reach * Plane);

    /// <summary>Makes room for the ghosts of so many fields.</summary>
    public void Prepare(int fields, int reach)
    {
        Reach = reach;
        for (int k = 0; k < _buffers.Length; k++)
        {
            if (_buffers[k].Length < fields * reach * Plane)
                _buffers[k] = GC.AllocateArray<double>(fields * reach * Plane, pinned: true);
        }
    }

    /// <summary>Sends the outermost planes of each field. The caller may work on the inside until <see cref="End"/>.</summary>
    public void Begin(ReadOnlySpan<double> fields, int reach)
    {
        (int count, int edge) = (fields.Length / points, reach * Plane);
        Prepare(count, reach);
        for (int f = 0; f < count; f++)
        {
            fields.Slice(f * points, edge).CopyTo(_buffers[0].AsSpan(f * edge));
            fields.Slice((f + 1) * points - edge, edge).CopyTo(_buffers[1].AsSpan(f * edge));
        }

        cut.Ranks.BeginShift(Used(0), cut.Lower, Used(3), cut.Upper);
        cut.Ranks.BeginShift(Used(1), cut.Upper, Used(2), cut.Lower);

        ArraySegment<double> Used(int buffer) => new(_buffers[buffer], 0, count * edge);
    }

    public void End() => cut.Ranks.EndShifts();
}
