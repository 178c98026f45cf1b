using System.Collections.Concurrent;

namespace Splitting.Kernels;

/// <summary>Where an input or an output of a <see cref="Kernel"/> lies: in a row of a field, or among the scalars.</summary>
internal readonly record struct Port(int Field, int Row)
{
    public const int Scalars = -1;
}

/// <summary>
/// Rows of equal length, <paramref name="stride"/> apart, which a kernel reads or writes from <paramref name="start"/>
/// on.
/// </summary>
internal readonly ref struct Rows(ReadOnlySpan<double> data, int stride, int start = 0)
{
    public ReadOnlySpan<double> Data { get; } = data;

    public int Stride { get; } = stride;

    public int Start { get; } = start;

    public Rows From(int offset) => new(Data, Stride, Start + offset);
}

/// <summary>
/// A tape that runs along arrays, a block of cells after another. Each block's inputs are read before its outputs are written, so
/// an output may replace an input, or be an input of a later block. It is immutable, and runs may share it.
/// </summary>
/// <param name="tape">The formulas.</param>
/// <param name="ports">One for each input, and then one for each output.</param>
/// <param name="paces">
/// For each field, the blocks by which it moves on after each block: 1 for a plain array, 0 for a running total, and less to
/// walk backward. Fields that are left out have 1.
/// </param>
internal sealed class Kernel(Tape tape, Port[] ports, int[] paces)
{
    public const int MostFields = 7;

    // Beyond this the compiler stops optimising.
    private const int LongestLoop = 900;

    private readonly ConcurrentDictionary<int, EmittedLoop> _loops = [];

    public Tape Tape => tape;

    public Port[] Ports => ports;

    /// <summary>True if the cells are independent, and so may be any number.</summary>
    public bool IsPlain { get; } = paces.All(pace => pace == 1);

    public int PaceOf(Port port) =>
        port.Field == Port.Scalars ? 0
        : port.Field < paces.Length ? paces[port.Field]
        : 1;

    /// <summary>The kernel as one loop of machine code for this vector width; null if it must run on the tape machine.</summary>
    public EmittedLoop? Compiled(int width) =>
        LoopEmitter.Supports(width) && tape.Code.Length <= LongestLoop && tape.Code.All(LoopEmitter.Supports)
            ? _loops.GetOrAdd(width, Emit)
            : null;

    // Scratch slots never reach memory, so they may as well share the place of the last port.
    private EmittedLoop Emit(int width) =>
        LoopEmitter.Emit(
            tape.Code,
            width,
            slot => PlaceOf(Math.Min(slot, ports.Length - 1)),
            _ => false,
            [.. Enumerable.Range(tape.Inputs, tape.Outputs)]
        );

    private SlotPlace PlaceOf(int port) =>
        new(port, Displacement: 0, ports[port].Field == Port.Scalars ? null : PaceOf(ports[port]));
}
