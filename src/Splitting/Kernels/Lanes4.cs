using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Splitting.Kernels;

/// <summary>Four doubles: AVX2.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Lanes4(Vector256<double> v) : ILanes<Lanes4>
{
    private readonly Vector256<double> _v = v;

    public static int Count => 4;

    [MethodImpl(Jit.Inline)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a._v + b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a._v - b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a._v * b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a._v / b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Load(ref readonly double source, nuint offset) => new(Vector256.LoadUnsafe(in source, offset));

    [MethodImpl(Jit.Inline)]
    public static void Store(Lanes4 value, ref double destination, nuint offset) => value._v.StoreUnsafe(ref destination, offset);

    [MethodImpl(Jit.Inline)]
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) => new(Vector256.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 NegatedMultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Fma.IsSupported ? Fma.MultiplyAddNegated(a._v, b._v, c._v) : Vector256.MultiplyAddEstimate(-a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 IfLess(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 IfLessOrEqual(Lanes4 a, Lanes4 b, Lanes4 then, Lanes4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThanOrEqual(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Min(Lanes4 a, Lanes4 b) => new(Vector256.Min(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector256.Max(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Abs(Lanes4 a) => new(Vector256.Abs(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Sqrt(Lanes4 a) => new(Vector256.Sqrt(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Exp(Lanes4 a) => new(Vector256.Exp(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Log(Lanes4 a) => new(Vector256.Log(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Sin(Lanes4 a) => new(Vector256.Sin(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes4 Cos(Lanes4 a) => new(Vector256.Cos(a._v));

    [MethodImpl(Jit.Inline)]
    public static double Sum(Lanes4 a) => Vector256.Sum(a._v);
}
