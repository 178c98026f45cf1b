using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Splitting.Kernels;

/// <summary>Eight doubles: AVX-512.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Lanes8(Vector512<double> v) : ILanes<Lanes8>
{
    private readonly Vector512<double> _v = v;

    public static int Count => 8;

    [MethodImpl(Jit.Inline)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._v + b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._v - b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._v * b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a._v / b._v);

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Load(ref readonly double source, nuint offset) => new(Vector512.LoadUnsafe(in source, offset));

    [MethodImpl(Jit.Inline)]
    public static void Store(Lanes8 value, ref double destination, nuint offset) => value._v.StoreUnsafe(ref destination, offset);

    [MethodImpl(Jit.Inline)]
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 NegatedMultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(
            Avx512F.IsSupported
                ? Avx512F.FusedMultiplyAddNegated(a._v, b._v, c._v)
                : Vector512.MultiplyAddEstimate(-a._v, b._v, c._v)
        );

    [MethodImpl(Jit.Inline)]
    public static Lanes8 IfLess(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 IfLessOrEqual(Lanes8 a, Lanes8 b, Lanes8 then, Lanes8 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThanOrEqual(a._v, b._v), then._v, otherwise._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Min(Lanes8 a, Lanes8 b) => new(Vector512.Min(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector512.Max(a._v, b._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Abs(Lanes8 a) => new(Vector512.Abs(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Exp(Lanes8 a) => new(Vector512.Exp(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Log(Lanes8 a) => new(Vector512.Log(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Sin(Lanes8 a) => new(Vector512.Sin(a._v));

    [MethodImpl(Jit.Inline)]
    public static Lanes8 Cos(Lanes8 a) => new(Vector512.Cos(a._v));

    [MethodImpl(Jit.Inline)]
    public static double Sum(Lanes8 a) => Vector512.Sum(a._v);
}
