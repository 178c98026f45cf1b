using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>
/// A tape as machine code, in pieces that each loop over the vectors of a block. A piece is short enough that the processor
/// overlaps its passes, and only the values that a later piece needs go through the slots.
/// </summary>
internal static class TapePieces
{
    private const int PieceLength = 50;

    // Compiling takes about 20 µs for each instruction.
    private const int LongestTape = 12_000;

    private static readonly ConditionalWeakTable<Tape, Piece[]?[]> Known = [];

    /// <summary>Null if the tape must be interpreted.</summary>
    public static Piece[]? Of(Tape tape, int width, int lanes) =>
        LoopEmitter.Supports(width) && tape.Code.Length <= LongestTape
            ? Known.GetValue(tape, _ => new Piece[]?[3])[width / 4] ??= [.. Cut(tape, width, lanes)]
            : null;

    private static IEnumerable<Piece> Cut(Tape tape, int width, int lanes)
    {
        TapeInstruction[] code = tape.Code;
        int[] lastUses = LastUses(tape);
        for (int first = 0, end; first < code.Length; first = end)
        {
            end = first + 1;
            if (!LoopEmitter.Supports(code[first]))
            {
                yield return new(null, first);
                continue;
            }

            while (
                end < code.Length && LoopEmitter.Supports(code[end]) && (end - first < PieceLength || code[end].ReadsAccumulator)
            )
                end++;
            (int from, int to) = (first, end);
            yield return new(
                LoopEmitter.Emit(
                    code[from..to],
                    width,
                    slot => new(Entry: 0, slot * lanes, Pace: 1),
                    k => lastUses[from + k] >= to,
                    []
                ),
                from
            );
        }
    }

    /// <summary>For each instruction, the last that reads what it stores. An output is read after them all.</summary>
    private static int[] LastUses(Tape tape)
    {
        (int[] lastUses, int[] pending) = (new int[tape.Code.Length], new int[tape.Slots]);
        pending.AsSpan(tape.Inputs, tape.Outputs).Fill(tape.Code.Length);
        for (int k = tape.Code.Length - 1; k >= 0; k--)
        {
            TapeInstruction i = tape.Code[k];
            if (i.Store >= 0)
                (lastUses[k], pending[i.Store]) = (pending[i.Store], 0);
            foreach (int slot in (ReadOnlySpan<int>)[i.A, i.B, i.C])
            {
                if (slot >= 0)
                    pending[slot] = Math.Max(pending[slot], k);
            }
        }

        return lastUses;
    }

    /// <summary>A loop, or else the one instruction, a costly function, that the tape machine must run.</summary>
    public readonly record struct Piece(EmittedLoop? Loop, int Instruction);
}
