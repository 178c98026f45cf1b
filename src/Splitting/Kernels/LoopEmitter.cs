using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>Makes one or more passes, a vector wide, with the values at the addresses in a table.</summary>
internal unsafe delegate void EmittedLoop(double** addresses, nint passes);

/// <summary>Where a slot lies in the first pass, and how it moves on.</summary>
/// <param name="Entry">Its address in the table.</param>
/// <param name="Displacement">Its distance from that, in doubles.</param>
/// <param name="Pace">The vectors by which it moves after each pass; null for one number that all lanes share.</param>
internal readonly record struct SlotPlace(int Entry, int Displacement, int? Pace);

/// <summary>
/// Turns instructions of a tape into one loop of vector instructions, in which the slots are registers. Each becomes the same
/// operations as in <see cref="TapeMachine"/>.
/// </summary>
internal sealed class LoopEmitter
{
    private readonly ILGenerator _il;
    private readonly VectorApi _api;
    private readonly Func<int, SlotPlace> _placeOf;
    private readonly Dictionary<int, LocalBuilder> _slots = [];
    private readonly LocalBuilder _accumulator;

    // For each pace, the bytes by which its slots have moved on.
    private readonly Dictionary<int, LocalBuilder> _offsets = [];
    private LocalBuilder? _base;

    private LoopEmitter(ILGenerator il, VectorApi api, Func<int, SlotPlace> placeOf) =>
        (_il, _api, _placeOf, _accumulator) = (il, api, placeOf, il.DeclareLocal(api.Vector));

    /// <summary>False where the runtime compiles no code, as under Native AOT.</summary>
    public static bool Supports(int width) => RuntimeFeature.IsDynamicCodeCompiled && width > 1;

    public static bool Supports(TapeInstruction instruction) => instruction.Op <= TapeOp.Sqrt;

    /// <param name="code">The instructions.</param>
    /// <param name="width">The vector width.</param>
    /// <param name="placeOf">The place of each slot that is read before it is set, or written to memory.</param>
    /// <param name="writes">Whether the result of the instruction with this index goes to memory at once.</param>
    /// <param name="writtenLast">The slots that go to memory after all the instructions.</param>
    public static EmittedLoop Emit(
        TapeInstruction[] code,
        int width,
        Func<int, SlotPlace> placeOf,
        Func<int, bool> writes,
        int[] writtenLast
    )
    {
        if (!RuntimeFeature.IsDynamicCodeCompiled)
            throw new PlatformNotSupportedException("This runtime compiles no code; the tape must be interpreted.");
        var method = new DynamicMethod("Loop", null, [typeof(double**), typeof(nint)], typeof(LoopEmitter).Module);
        var emitter = new LoopEmitter(method.GetILGenerator(), VectorApi.Of(width), placeOf);
        Label top = emitter.Begin([
            .. code.SelectMany(i => new[] { i.A, i.B, i.C, i.Store }).Concat(writtenLast).Where(slot => slot >= 0).Distinct(),
        ]);
        foreach ((int k, TapeInstruction instruction) in code.Index())
        {
            emitter.Translate(instruction);
            if (instruction.Store >= 0 && writes(k))
                emitter.Write(instruction.Store);
        }

        Array.ForEach(writtenLast, emitter.Write);
        emitter.End(top, width);
        return method.CreateDelegate<EmittedLoop>();
    }

    private Label Begin(int[] slots)
    {
        foreach (int slot in slots)
        {
            if (_placeOf(slot).Pace is not { } pace)
                Read(slot);
            else if (!_offsets.ContainsKey(pace))
                _offsets[pace] = _il.DeclareLocal(typeof(nint));
        }

        // With one address and one pace, the offset can be the address itself.
        if (_offsets.Count == 1 && slots.All(slot => _placeOf(slot) is { Entry: 0, Pace: not null }))
        {
            _il.Emit(OpCodes.Ldarg_0);
            _il.Emit(OpCodes.Ldind_I);
            _il.Emit(OpCodes.Stloc, _base = _offsets.Values.Single());
        }

        Label top = _il.DefineLabel();
        _il.MarkLabel(top);
        return top;
    }

    private void End(Label top, int width)
    {
        foreach ((int pace, LocalBuilder offset) in _offsets)
        {
            _il.Emit(OpCodes.Ldloc, offset);
            Add(pace * width * sizeof(double));
            _il.Emit(OpCodes.Stloc, offset);
        }

        _il.Emit(OpCodes.Ldarg_1);
        Add(-1);
        _il.Emit(OpCodes.Dup);
        _il.Emit(OpCodes.Starg_S, (byte)1);
        _il.Emit(OpCodes.Brtrue, top);
        _il.Emit(OpCodes.Ret);
    }

    private void Translate(TapeInstruction i)
    {
        bool accumulates = i.Op <= TapeOp.Constant;
        (Value a, Value b, Value k) = (Slot(i.A), Slot(i.B), Number(i.K));
        Value acc = i.C >= 0 ? Slot(i.C) : () => _il.Emit(OpCodes.Ldloc, _accumulator);
        Value result = i.Op switch
        {
            TapeOp.Scale => i.K == 1 ? a : Call("Multiply", k, a),
            TapeOp.Product => Call("Multiply", a, b),
            TapeOp.AddScaled => AddScaled(acc, i.K, a),
            TapeOp.ScalePair => AddScaled(i.K == 1 ? a : Call("Multiply", k, a), i.M, b),
            TapeOp.AddScaledPair => AddScaled(AddScaled(acc, i.K, a), i.M, b),
            TapeOp.AddProduct => Call("MultiplyAddEstimate", a, b, acc),
            TapeOp.SubtractProduct => Call("MultiplyAddEstimate", Call("Negate", a), b, acc),
            TapeOp.Multiply => Call("Multiply", acc, a),
            TapeOp.Divide => Call("Divide", acc, a),
            TapeOp.MultiplyConstant => Call("Multiply", acc, k),
            TapeOp.AddConstant => Call("Add", acc, k),
            TapeOp.Constant => k,
            TapeOp.Min => Call("Min", a, b),
            TapeOp.Max => Call("Max", a, b),
            TapeOp.Less => IfLess(a, b, Number(1), Number(0)),
            TapeOp.LessOrEqual => Call("ConditionalSelect", Call("LessThanOrEqual", a, b), Number(1), Number(0)),
            TapeOp.Select => IfLess(Number(0), a, b, Slot(i.C)),
            TapeOp.Abs => Call("Abs", a),
            TapeOp.MaxMagnitude => IfLess(Call("Abs", a), Call("Abs", b), Call("Abs", b), Call("Abs", a)),
            _ => Call("Sqrt", a),
        };
        result();
        if (accumulates && i.Store >= 0)
            _il.Emit(OpCodes.Dup);
        if (accumulates)
            _il.Emit(OpCodes.Stloc, _accumulator);
        if (i.Store >= 0)
            _il.Emit(OpCodes.Stloc, _slots[i.Store] = _il.DeclareLocal(_api.Vector));
    }

    private Value Slot(int slot) => () => Push(slot);

    private Value Number(double value) =>
        () =>
        {
            _il.Emit(OpCodes.Ldc_R8, value);
            _il.Emit(OpCodes.Call, _api.Broadcast);
        };

    private Value Call(string name, params Value[] operands) =>
        () =>
        {
            foreach (Value operand in operands)
                operand();
            _il.Emit(OpCodes.Call, _api.Method(name, operands.Length));
        };

    private Value AddScaled(Value sum, double scale, Value x) =>
        Math.Abs(scale) == 1 ? Call(scale > 0 ? "Add" : "Subtract", sum, x) : Call("MultiplyAddEstimate", Number(scale), x, sum);

    private Value IfLess(Value a, Value b, Value then, Value otherwise) =>
        Call("ConditionalSelect", Call("LessThan", a, b), then, otherwise);

    // An input is fetched when it is first needed, and one that is never needed costs nothing.
    private void Push(int slot) => _il.Emit(OpCodes.Ldloc, _slots.GetValueOrDefault(slot) ?? Read(slot));

    private LocalBuilder Read(int input)
    {
        Address(input);
        if (_placeOf(input).Pace is null)
        {
            _il.Emit(OpCodes.Ldind_R8);
            _il.Emit(OpCodes.Call, _api.Broadcast);
        }
        else
        {
            _il.Emit(OpCodes.Ldobj, _api.Vector);
        }

        LocalBuilder local = _slots[input] = _il.DeclareLocal(_api.Vector);
        _il.Emit(OpCodes.Stloc, local);
        return local;
    }

    private void Write(int slot)
    {
        Address(slot);
        Push(slot);
        _il.Emit(OpCodes.Stobj, _api.Vector);
    }

    private void Address(int slot)
    {
        SlotPlace place = _placeOf(slot);
        if (_base is null)
        {
            _il.Emit(OpCodes.Ldarg_0);
            Add(place.Entry * nint.Size);
            _il.Emit(OpCodes.Ldind_I);
        }

        if (place.Pace is { } pace)
            _il.Emit(OpCodes.Ldloc, _offsets[pace]);
        if (_base is null && place.Pace is not null)
            _il.Emit(OpCodes.Add);
        Add(place.Displacement * sizeof(double));
    }

    private void Add(int number)
    {
        _il.Emit(OpCodes.Ldc_I4, number);
        _il.Emit(OpCodes.Add);
    }

    /// <summary>Emits the code that leaves one vector on the stack.</summary>
    private delegate void Value();
}
