using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>One double: the tail of every loop, and the whole of it without vector hardware.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Lanes1(double v) : ILanes<Lanes1>
{
    private readonly double _v = v;

    public static int Count => 1;

    [MethodImpl(Jit.Inline)]
    public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a._v + b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a._v - b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a._v * b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a._v / b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Broadcast(double value) => new(value);

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Load(ref readonly double source, nuint offset) => new(Unsafe.Add(ref Unsafe.AsRef(in source), offset));

    [MethodImpl(Jit.Inline)]
    public static void Store(Lanes1 value, ref double destination, nuint offset) =>
        Unsafe.Add(ref destination, offset) = value._v;

    [MethodImpl(Jit.Inline)]
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(double.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 NegatedMultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(double.MultiplyAddEstimate(-a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 IfLess(Lanes1 a, Lanes1 b, Lanes1 then, Lanes1 otherwise) => a._v < b._v ? then : otherwise;

    [MethodImpl(Jit.Inline)]
    public static Lanes1 IfLessOrEqual(Lanes1 a, Lanes1 b, Lanes1 then, Lanes1 otherwise) => a._v <= b._v ? then : otherwise;

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Min(Lanes1 a, Lanes1 b) => new(Math.Min(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(Math.Max(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Abs(Lanes1 a) => new(Math.Abs(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Sqrt(Lanes1 a) => new(Math.Sqrt(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Exp(Lanes1 a) => new(Math.Exp(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Log(Lanes1 a) => new(Math.Log(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Sin(Lanes1 a) => new(Math.Sin(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes1 Cos(Lanes1 a) => new(Math.Cos(a._v));

    [MethodImpl(Jit.Inline)]
    public static double Sum(Lanes1 a) => a._v;
}
