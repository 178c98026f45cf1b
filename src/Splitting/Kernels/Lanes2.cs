using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Splitting.Kernels;

/// <summary>Two doubles: SSE or Arm Neon.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Lanes2(Vector128<double> v) : ILanes<Lanes2>
{
    private readonly Vector128<double> _v = v;

    public static int Count => 2;

    [MethodImpl(Jit.Inline)]
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a._v + b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a._v - b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a._v * b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a._v / b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Load(ref readonly double source, nuint offset) => new(Vector128.LoadUnsafe(in source, offset));

    [MethodImpl(Jit.Inline)]
    public static void Store(Lanes2 value, ref double destination, nuint offset) => value._v.StoreUnsafe(ref destination, offset);

    [MethodImpl(Jit.Inline)]
    public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 NegatedMultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(-a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 IfLess(Lanes2 a, Lanes2 b, Lanes2 then, Lanes2 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 IfLessOrEqual(Lanes2 a, Lanes2 b, Lanes2 then, Lanes2 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThanOrEqual(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Min(Lanes2 a, Lanes2 b) => new(Vector128.Min(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Max(Lanes2 a, Lanes2 b) => new(Vector128.Max(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Abs(Lanes2 a) => new(Vector128.Abs(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Sqrt(Lanes2 a) => new(Vector128.Sqrt(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Exp(Lanes2 a) => new(Vector128.Exp(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Log(Lanes2 a) => new(Vector128.Log(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Sin(Lanes2 a) => new(Vector128.Sin(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes2 Cos(Lanes2 a) => new(Vector128.Cos(a._v));

    [MethodImpl(Jit.Inline)]
    public static double Sum(Lanes2 a) => Vector128.Sum(a._v);
}
