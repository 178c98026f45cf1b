using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>The tape's instructions that go from slots to a slot. The result may share a slot with an argument.</summary>
internal static unsafe class TapeFunctions
{
    /// <summary>The functions that make no call, and so can run between accumulator instructions.</summary>
    [MethodImpl(Jit.Inline)]
    public static void ApplyCheap<TV>(TapeInstruction* instruction, double* slots, int vectors)
        where TV : unmanaged, ILanes<TV>
    {
        TV* a = (TV*)(slots + instruction->A),
            b = (TV*)(slots + instruction->B),
            c = (TV*)(slots + instruction->C);
        var result = (TV*)(slots + instruction->Store);
        TV zero = default,
            one = TV.Broadcast(1);
        switch (instruction->Op)
        {
            case TapeOp.Min:
                for (int v = 0; v < vectors; v++)
                    result[v] = TV.Min(a[v], b[v]);
                break;
            case TapeOp.Max:
                for (int v = 0; v < vectors; v++)
                    result[v] = TV.Max(a[v], b[v]);
                break;
            case TapeOp.Less:
                for (int v = 0; v < vectors; v++)
                    result[v] = TV.IfLess(a[v], b[v], one, zero);
                break;
            case TapeOp.LessOrEqual:
                for (int v = 0; v < vectors; v++)
                    result[v] = TV.IfLessOrEqual(a[v], b[v], one, zero);
                break;
            case TapeOp.Select:
                for (int v = 0; v < vectors; v++)
                    result[v] = TV.IfLess(zero, a[v], b[v], c[v]);
                break;
            case TapeOp.Abs:
                for (int v = 0; v < vectors; v++)
                    result[v] = TV.Abs(a[v]);
                break;
            case TapeOp.MaxMagnitude:
                for (int v = 0; v < vectors; v++)
                {
                    TV x = TV.Abs(a[v]),
                        y = TV.Abs(b[v]);
                    result[v] = TV.IfLess(x, y, y, x);
                }

                break;
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void ApplyCostly<TV>(TapeInstruction* instruction, double* slots, int vectors)
        where TV : unmanaged, ILanes<TV>
    {
        TV* a = (TV*)(slots + instruction->A),
            b = (TV*)(slots + instruction->B),
            result = (TV*)(slots + instruction->Store);
        for (int v = 0; v < vectors; v++)
        {
            result[v] = instruction->Op switch
            {
                TapeOp.Sqrt => TV.Sqrt(a[v]),
                TapeOp.Exp => Exp(a[v]),
                TapeOp.Log => Log(a[v]),
                TapeOp.Pow => Pow(a[v], b[v]),
                TapeOp.Tanh => Tanh(a[v]),
                TapeOp.Sin => Sin(a[v]),
                TapeOp.Cos => Cos(a[v]),
                _ => throw new ArgumentOutOfRangeException(nameof(instruction)),
            };
        }
    }

    // Each is compiled on its own, when a rate law first needs it.
    [MethodImpl(Jit.Hot)]
    private static TV Exp<TV>(TV x)
        where TV : unmanaged, ILanes<TV> => TV.Exp(x);

    [MethodImpl(Jit.Hot)]
    private static TV Log<TV>(TV x)
        where TV : unmanaged, ILanes<TV> => TV.Log(x);

    [MethodImpl(Jit.Hot)]
    private static TV Sin<TV>(TV x)
        where TV : unmanaged, ILanes<TV> => TV.Sin(x);

    [MethodImpl(Jit.Hot)]
    private static TV Cos<TV>(TV x)
        where TV : unmanaged, ILanes<TV> => TV.Cos(x);

    [MethodImpl(Jit.Hot)]
    private static TV Pow<TV>(TV x, TV y)
        where TV : unmanaged, ILanes<TV>
    {
        TV exponent = y * Log(x),
            result = Exp(exponent);
        if (double.IsFinite(TV.Sum(exponent)))
            return result;

        // A base that is zero, negative or not finite follows the scalar rules.
        for (int lane = 0; lane < TV.Count; lane++)
        {
            if (!double.IsFinite(((double*)&exponent)[lane]))
                ((double*)&result)[lane] = Math.Pow(((double*)&x)[lane], ((double*)&y)[lane]);
        }

        return result;
    }

    [MethodImpl(Jit.Hot)]
    private static TV Tanh<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        TV one = TV.Broadcast(1),
            size = TV.Abs(x),
            decay = Exp(TV.Broadcast(-2) * TV.Min(size, TV.Broadcast(20)));
        TV large = (one - decay) / (one + decay);

        // 1 − decay cancels near zero, where Lambert's continued fraction, cut at 13, is exact to rounding.
        TV square = x * x;
        TV above = Horner(square, 1, 378, 17325, 135135),
            below = Horner(square, 28, 3150, 62370, 135135);
        return TV.IfLess(size, TV.Broadcast(0.3), x * (above / below), TV.IfLess(x, default, default(TV) - large, large));
    }

    [MethodImpl(Jit.Inline)]
    private static TV Horner<TV>(TV x, double c3, double c2, double c1, double c0)
        where TV : unmanaged, ILanes<TV> =>
        TV.MultiplyAdd(
            TV.MultiplyAdd(TV.MultiplyAdd(TV.Broadcast(c3), x, TV.Broadcast(c2)), x, TV.Broadcast(c1)),
            x,
            TV.Broadcast(c0)
        );
}
