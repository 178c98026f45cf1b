using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Splitting.Kernels;

/// <summary>Turns a tile of rows into columns, so that lines that lie along memory can be solved in lanes.</summary>
internal static class Transpose
{
    /// <summary>Writes the packed <paramref name="rows"/> × <paramref name="columns"/> tile as columns × rows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Copy(ReadOnlySpan<double> source, int rows, int columns, Span<double> destination)
    {
        ref double from = ref Elementwise.Start(source, rows * columns);
        ref double to = ref Elementwise.Start(destination, rows * columns);
        nuint height = (nuint)rows,
            length = (nuint)columns;
        nuint blockRows = Avx.IsSupported ? height & ~(nuint)3 : 0,
            blockColumns = length & ~(nuint)3;

        // The outer loop takes the long side, so that both tiles are walked once from end to end.
        if (height < length)
        {
            for (nuint c = 0; c < blockColumns; c += 4)
            {
                for (nuint r = 0; r < blockRows; r += 4)
                    Block(ref Unsafe.Add(ref from, r * length + c), length, ref Unsafe.Add(ref to, c * height + r), height);
            }
        }
        else
        {
            for (nuint r = 0; r < blockRows; r += 4)
            {
                for (nuint c = 0; c < blockColumns; c += 4)
                    Block(ref Unsafe.Add(ref from, r * length + c), length, ref Unsafe.Add(ref to, c * height + r), height);
            }
        }

        for (nuint r = blockColumns == length ? blockRows : 0; r < height; r++)
        {
            for (nuint c = r < blockRows ? blockColumns : 0; c < length; c++)
                Unsafe.Add(ref to, c * height + r) = Unsafe.Add(ref from, r * length + c);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Block(ref double from, nuint fromStride, ref double to, nuint toStride)
    {
        Vector256<double> a = Halves(ref from, 0, 2 * fromStride),
            b = Halves(ref from, fromStride, 3 * fromStride);
        Vector256<double> c = Halves(ref from, 2, 2 * fromStride + 2),
            d = Halves(ref from, fromStride + 2, 3 * fromStride + 2);
        Avx.UnpackLow(a, b).StoreUnsafe(ref to);
        Avx.UnpackHigh(a, b).StoreUnsafe(ref to, toStride);
        Avx.UnpackLow(c, d).StoreUnsafe(ref to, 2 * toStride);
        Avx.UnpackHigh(c, d).StoreUnsafe(ref to, 3 * toStride);
    }

    [MethodImpl(Jit.Inline)]
    private static Vector256<double> Halves(ref double from, nuint lower, nuint upper) =>
        Vector256.Create(Vector128.LoadUnsafe(ref from, lower), Vector128.LoadUnsafe(ref from, upper));
}
