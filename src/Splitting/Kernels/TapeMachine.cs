using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>
/// Runs a <see cref="Tape"/> on a block of independent cells, one in each lane. The accumulator is eight vectors
/// that stay in registers, which hides the latency of a multiply–add and keeps partial sums out of memory.
/// </summary>
internal sealed unsafe class TapeMachine
{
    private const int VectorsInBlock = 8;

    private readonly Processor _processor;
    private readonly TapeInstruction[] _code;
    private readonly TapePieces.Piece[]? _pieces;
    private readonly AlignedArray _memory;

    /// <param name="tape">The tape.</param>
    /// <param name="processor">Gives the vector width.</param>
    /// <param name="compile">Whether the work will repay turning the tape into machine code. The bits are the same.</param>
    public TapeMachine(Tape tape, Processor processor, bool compile = false)
    {
        _processor = processor;
        Tape = tape;
        Lanes = VectorsInBlock * processor.Width;
        _pieces = compile ? TapePieces.Of(tape, processor.Width, Lanes) : null;
        _memory = new AlignedArray(checked(tape.Slots * Lanes));
        _code = Array.ConvertAll(tape.Code, i => i with { A = Offset(i.A), B = Offset(i.B), C = Offset(i.C), Store = Offset(i.Store) });

        int Offset(int slot) =>
            slot < tape.Slots ? slot * Lanes : throw new ArgumentException($"Slot {slot} is outside the tape.", nameof(tape));
    }

    public Tape Tape { get; }

    /// <summary>The number of cells in a block.</summary>
    public int Lanes { get; }

    /// <summary>All slots, each <see cref="Lanes"/> long.</summary>
    public Span<double> Memory
    {
        [MethodImpl(Jit.Inline)]
        get => _memory;
    }

    [MethodImpl(Jit.Inline)]
    public Span<double> Input(int index) => _memory.Span.Slice(index * Lanes, Lanes);

    [MethodImpl(Jit.Inline)]
    public Span<double> Output(int index) => Input(Tape.Inputs + index);

    [MethodImpl(Jit.Hot)]
    public void Run()
    {
        fixed (TapeInstruction* code = _code)
        fixed (double* slots = _memory.Span)
        {
            if (_pieces is null) Interpret(code, _code.Length, slots);
            foreach ((EmittedLoop? loop, int instruction) in _pieces.AsSpan())
            {
                double* block = slots;
                if (loop is null) Interpret(code + instruction, 1, slots);
                else loop(&block, VectorsInBlock);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Interpret(TapeInstruction* first, int count, double* slots)
    {
        var pass = new Pass(first, first + count, slots);
        _processor.Run(ref pass);
    }

    private readonly struct Pass(TapeInstruction* first, TapeInstruction* end, double* slots) : IWideKernel
    {
        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            for (TapeInstruction* next = first; next < end;)
            {
                if (next->Op < TapeOp.Sqrt) next = Accumulate<TV>(next, end, slots);
                else TapeFunctions.ApplyCostly<TV>(next++, slots, VectorsInBlock);
            }
        }

        // Runs up to the next costly function. It makes no calls, since a call would push the accumulator out of its registers.
        // Vectors are read through typed pointers: each helper here would be inlined eighty times and exhaust the compiler.
        [MethodImpl(Jit.Hot)]
        private static TapeInstruction* Accumulate<TV>(TapeInstruction* i, TapeInstruction* end, double* slots)
            where TV : unmanaged, ILanes<TV>
        {
            TV r0 = default, r1 = default, r2 = default, r3 = default, r4 = default, r5 = default, r6 = default, r7 = default;
            for (; i < end; i++)
            {
                TV* a = (TV*)(slots + i->A), b = (TV*)(slots + i->B);
                TV k = TV.Broadcast(i->K);
                if (i->Op > TapeOp.Constant)
                {
                    if (i->Op >= TapeOp.Sqrt) return i;
                    TapeFunctions.ApplyCheap<TV>(i, slots, VectorsInBlock);
                    continue;
                }

                if (i->C >= 0)
                {
                    var c = (TV*)(slots + i->C);
                    r0 = c[0]; r1 = c[1]; r2 = c[2]; r3 = c[3]; r4 = c[4]; r5 = c[5]; r6 = c[6]; r7 = c[7];
                }

                switch (i->Op)
                {
                    case TapeOp.Scale:
                        r0 = k * a[0]; r1 = k * a[1]; r2 = k * a[2]; r3 = k * a[3];
                        r4 = k * a[4]; r5 = k * a[5]; r6 = k * a[6]; r7 = k * a[7];
                        break;
                    case TapeOp.Product:
                        r0 = a[0] * b[0]; r1 = a[1] * b[1]; r2 = a[2] * b[2]; r3 = a[3] * b[3];
                        r4 = a[4] * b[4]; r5 = a[5] * b[5]; r6 = a[6] * b[6]; r7 = a[7] * b[7];
                        break;
                    case TapeOp.AddScaled:
                        r0 = TV.MultiplyAdd(k, a[0], r0); r1 = TV.MultiplyAdd(k, a[1], r1);
                        r2 = TV.MultiplyAdd(k, a[2], r2); r3 = TV.MultiplyAdd(k, a[3], r3);
                        r4 = TV.MultiplyAdd(k, a[4], r4); r5 = TV.MultiplyAdd(k, a[5], r5);
                        r6 = TV.MultiplyAdd(k, a[6], r6); r7 = TV.MultiplyAdd(k, a[7], r7);
                        break;
                    case TapeOp.ScalePair:
                        r0 = k * a[0]; r1 = k * a[1]; r2 = k * a[2]; r3 = k * a[3];
                        r4 = k * a[4]; r5 = k * a[5]; r6 = k * a[6]; r7 = k * a[7];
                        k = TV.Broadcast(i->M);
                        a = b;
                        goto case TapeOp.AddScaled;
                    case TapeOp.AddScaledPair:
                        r0 = TV.MultiplyAdd(k, a[0], r0); r1 = TV.MultiplyAdd(k, a[1], r1);
                        r2 = TV.MultiplyAdd(k, a[2], r2); r3 = TV.MultiplyAdd(k, a[3], r3);
                        r4 = TV.MultiplyAdd(k, a[4], r4); r5 = TV.MultiplyAdd(k, a[5], r5);
                        r6 = TV.MultiplyAdd(k, a[6], r6); r7 = TV.MultiplyAdd(k, a[7], r7);
                        k = TV.Broadcast(i->M);
                        a = b;
                        goto case TapeOp.AddScaled;
                    case TapeOp.AddProduct:
                        r0 = TV.MultiplyAdd(a[0], b[0], r0); r1 = TV.MultiplyAdd(a[1], b[1], r1);
                        r2 = TV.MultiplyAdd(a[2], b[2], r2); r3 = TV.MultiplyAdd(a[3], b[3], r3);
                        r4 = TV.MultiplyAdd(a[4], b[4], r4); r5 = TV.MultiplyAdd(a[5], b[5], r5);
                        r6 = TV.MultiplyAdd(a[6], b[6], r6); r7 = TV.MultiplyAdd(a[7], b[7], r7);
                        break;
                    case TapeOp.SubtractProduct:
                        r0 = TV.NegatedMultiplyAdd(a[0], b[0], r0); r1 = TV.NegatedMultiplyAdd(a[1], b[1], r1);
                        r2 = TV.NegatedMultiplyAdd(a[2], b[2], r2); r3 = TV.NegatedMultiplyAdd(a[3], b[3], r3);
                        r4 = TV.NegatedMultiplyAdd(a[4], b[4], r4); r5 = TV.NegatedMultiplyAdd(a[5], b[5], r5);
                        r6 = TV.NegatedMultiplyAdd(a[6], b[6], r6); r7 = TV.NegatedMultiplyAdd(a[7], b[7], r7);
                        break;
                    case TapeOp.Multiply:
                        r0 *= a[0]; r1 *= a[1]; r2 *= a[2]; r3 *= a[3];
                        r4 *= a[4]; r5 *= a[5]; r6 *= a[6]; r7 *= a[7];
                        break;
                    case TapeOp.Divide:
                        r0 /= a[0]; r1 /= a[1]; r2 /= a[2]; r3 /= a[3];
                        r4 /= a[4]; r5 /= a[5]; r6 /= a[6]; r7 /= a[7];
                        break;
                    case TapeOp.MultiplyConstant:
                        r0 *= k; r1 *= k; r2 *= k; r3 *= k; r4 *= k; r5 *= k; r6 *= k; r7 *= k;
                        break;
                    case TapeOp.AddConstant:
                        r0 += k; r1 += k; r2 += k; r3 += k; r4 += k; r5 += k; r6 += k; r7 += k;
                        break;
                    case TapeOp.Constant:
                        r0 = r1 = r2 = r3 = r4 = r5 = r6 = r7 = k;
                        break;
                }

                if (i->Store < 0) continue;
                var store = (TV*)(slots + i->Store);
                store[0] = r0; store[1] = r1; store[2] = r2; store[3] = r3;
                store[4] = r4; store[5] = r5; store[6] = r6; store[7] = r7;
            }

            return i;
        }
    }
}
