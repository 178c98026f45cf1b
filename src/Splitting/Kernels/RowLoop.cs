using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>A vector of results from one index on.</summary>
internal interface IRowFormula<TV>
    where TV : unmanaged, ILanes<TV>
{
    TV At(nint i);
}

/// <summary>The loop for short rows, where a scalar tail would cost as much as the rest.</summary>
internal static unsafe class RowLoop
{
    /// <summary>
    /// Fills a row that is at least a vector long. Its last vector overlaps the one before, and is computed before that is stored, so the formula may
    /// read the row that it replaces.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static void Fill<TV, TFormula>(TFormula formula, double* row, nint count)
        where TV : unmanaged, ILanes<TV>
        where TFormula : IRowFormula<TV>
    {
        nint i = 0;
        for (nint end = count - 2 * TV.Count; i < end; i += TV.Count)
            *(TV*)(row + i) = formula.At(i);
        TV last = formula.At(count - TV.Count);
        *(TV*)(row + i) = formula.At(i);
        *(TV*)(row + count - TV.Count) = last;
    }

    [MethodImpl(Jit.Inline)]
    public static TV Load<TV>(double* values)
        where TV : unmanaged, ILanes<TV> => *(TV*)values;
}

/// <summary><c>a·x + b·y + c·z</c> for three rows.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct ThreeRows<TV>(double a, double* x, double b, double* y, double c, double* z) : IRowFormula<TV>
    where TV : unmanaged, ILanes<TV>
{
    private readonly TV _a = TV.Broadcast(a),
        _b = TV.Broadcast(b),
        _c = TV.Broadcast(c);

    [MethodImpl(Jit.Inline)]
    public TV At(nint i) =>
        TV.MultiplyAdd(_c, RowLoop.Load<TV>(z + i), TV.MultiplyAdd(_b, RowLoop.Load<TV>(y + i), _a * RowLoop.Load<TV>(x + i)));
}
