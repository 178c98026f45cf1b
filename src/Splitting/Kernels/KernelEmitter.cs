using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>Runs one or more blocks of a <see cref="Kernel"/>, from the address of each port in the first.</summary>
internal unsafe delegate void EmittedLoop(double** addresses, nint blocks);

/// <summary>
/// Turns a kernel into one loop of vector instructions, in which the slots are registers. Each instruction of the tape becomes
/// the same operations as in <see cref="TapeMachine"/>.
/// </summary>
internal sealed class KernelEmitter
{
    // Beyond this the compiler stops optimising, and the tape machine is faster.
    private const int LongestTape = 900;

    private readonly Kernel _kernel;
    private readonly ILGenerator _il;
    private readonly VectorApi _api;
    private readonly LocalBuilder?[] _slots;
    private readonly LocalBuilder _accumulator;

    // For each pace, the bytes by which its fields have moved on.
    private readonly Dictionary<int, LocalBuilder> _offsets = [];

    private KernelEmitter(Kernel kernel, ILGenerator il, VectorApi api) =>
        (_kernel, _il, _api, _slots, _accumulator) = (
            kernel,
            il,
            api,
            new LocalBuilder?[kernel.Tape.Slots],
            il.DeclareLocal(api.Vector)
        );

    /// <summary>
    /// Null where the runtime compiles no code, as under Native AOT. Null too for a tape with a costly function, which the tape
    /// machine overlaps better.
    /// </summary>
    public static EmittedLoop? Emit(Kernel kernel, int width)
    {
        TapeInstruction[] code = kernel.Tape.Code;
        if (!RuntimeFeature.IsDynamicCodeCompiled || width == 1 || code.Length > LongestTape || code.Any(i => i.Op > TapeOp.Sqrt))
            return null;
        var method = new DynamicMethod("Kernel", null, [typeof(double**), typeof(nint)], typeof(Kernel).Module);
        new KernelEmitter(kernel, method.GetILGenerator(), VectorApi.Of(width)).Loop(width);
        return method.CreateDelegate<EmittedLoop>();
    }

    private void Loop(int width)
    {
        Port[] ports = _kernel.Ports;
        for (int k = 0; k < ports.Length; k++)
        {
            if (ports[k].Field == Port.Scalars)
                Read(k);
            else if (!_offsets.ContainsKey(_kernel.PaceOf(ports[k])))
                _offsets[_kernel.PaceOf(ports[k])] = _il.DeclareLocal(typeof(nint));
        }

        Label top = _il.DefineLabel();
        _il.MarkLabel(top);
        foreach (TapeInstruction instruction in _kernel.Tape.Code)
            Translate(instruction);
        for (int k = _kernel.Tape.Inputs; k < ports.Length; k++)
        {
            Address(k);
            Push(k);
            _il.Emit(OpCodes.Stobj, _api.Vector);
        }

        foreach ((int pace, LocalBuilder offset) in _offsets)
        {
            _il.Emit(OpCodes.Ldloc, offset);
            _il.Emit(OpCodes.Ldc_I4, pace * width * sizeof(double));
            _il.Emit(OpCodes.Add);
            _il.Emit(OpCodes.Stloc, offset);
        }

        _il.Emit(OpCodes.Ldarg_1);
        _il.Emit(OpCodes.Ldc_I4_1);
        _il.Emit(OpCodes.Sub);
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
    private void Push(int slot) => _il.Emit(OpCodes.Ldloc, _slots[slot] ?? Read(slot));

    private LocalBuilder Read(int input)
    {
        Address(input);
        if (_kernel.Ports[input].Field == Port.Scalars)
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

    private void Address(int port)
    {
        _il.Emit(OpCodes.Ldarg_0);
        _il.Emit(OpCodes.Ldc_I4, port * nint.Size);
        _il.Emit(OpCodes.Add);
        _il.Emit(OpCodes.Ldind_I);
        if (_kernel.Ports[port].Field == Port.Scalars)
            return;
        _il.Emit(OpCodes.Ldloc, _offsets[_kernel.PaceOf(_kernel.Ports[port])]);
        _il.Emit(OpCodes.Add);
    }

    /// <summary>Emits the code that leaves one vector on the stack.</summary>
    private delegate void Value();
}
