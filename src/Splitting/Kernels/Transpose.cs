using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Splitting.Kernels;

/// <summary>Turns a tile of rows into columns, so that lines that lie along memory can be solved in lanes.</summary>
internal static class Transpose
{
    /// <summary>A square that is turned in registers.</summary>
    private interface IBlock
    {
        static abstract nuint Side { get; }

        static abstract void Copy(ref double from, nuint fromStride, ref double to, nuint toStride);
    }

    /// <summary>Writes the packed <paramref name="rows"/> × <paramref name="columns"/> tile as columns × rows, elsewhere.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Copy(ReadOnlySpan<double> source, int rows, int columns, Span<double> destination)
    {
        ref double from = ref Elementwise.Start(source, rows * columns);
        ref double to = ref Elementwise.Start(destination, rows * columns);
        if (Avx.IsSupported && Math.Min(rows, columns) >= 8)
            Copy<Eight>(ref from, (nuint)rows, (nuint)columns, ref to);
        else if (Avx.IsSupported && Math.Min(rows, columns) >= 4)
            Copy<Four>(ref from, (nuint)rows, (nuint)columns, ref to);
        else
            Copy<One>(ref from, (nuint)rows, (nuint)columns, ref to);
    }

    // The outer loop takes the long side, so that both tiles are walked once from end to end. The last blocks overlap the others.
    [MethodImpl(Jit.Hot)]
    private static void Copy<TBlock>(ref double from, nuint rows, nuint columns, ref double to)
        where TBlock : IBlock
    {
        (bool isWide, nuint longer, nuint shorter) = (rows <= columns, Math.Max(rows, columns), Math.Min(rows, columns));
        for (nuint outer = 0; outer < longer; outer += TBlock.Side)
        {
            for (nuint inner = 0; inner < shorter; inner += TBlock.Side)
            {
                nuint r = Math.Min(isWide ? inner : outer, rows - TBlock.Side);
                nuint c = Math.Min(isWide ? outer : inner, columns - TBlock.Side);
                TBlock.Copy(ref Unsafe.Add(ref from, r * columns + c), columns, ref Unsafe.Add(ref to, c * rows + r), rows);
            }
        }
    }

    private readonly struct One : IBlock
    {
        public static nuint Side => 1;

        [MethodImpl(Jit.Inline)]
        public static void Copy(ref double from, nuint fromStride, ref double to, nuint toStride) => to = from;
    }

    private readonly struct Four : IBlock
    {
        public static nuint Side => 4;

        [MethodImpl(Jit.Inline)]
        public static void Copy(ref double from, nuint fromStride, ref double to, nuint toStride)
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

    /// <summary>Whole cache lines, so that none is fetched twice when rows a power of two apart evict each other.</summary>
    private readonly struct Eight : IBlock
    {
        public static nuint Side => 8;

        [MethodImpl(Jit.Inline)]
        public static void Copy(ref double from, nuint fromStride, ref double to, nuint toStride)
        {
            if (Avx512F.IsSupported)
            {
                FourColumns(ref from, fromStride, ref to, toStride);
                FourColumns(ref Unsafe.Add(ref from, 4), fromStride, ref Unsafe.Add(ref to, 4 * toStride), toStride);
                return;
            }

            for (nuint c = 0; c < 8; c += 4)
            {
                Four.Copy(ref Unsafe.Add(ref from, c), fromStride, ref Unsafe.Add(ref to, c * toStride), toStride);
                Four.Copy(
                    ref Unsafe.Add(ref from, 4 * fromStride + c),
                    fromStride,
                    ref Unsafe.Add(ref to, c * toStride + 4),
                    toStride
                );
            }
        }

        [MethodImpl(Jit.Inline)]
        private static void FourColumns(ref double from, nuint fromStride, ref double to, nuint toStride)
        {
            Vector512<double> a = Halves(ref from, 0, 2 * fromStride),
                b = Halves(ref from, fromStride, 3 * fromStride);
            Vector512<double> c = Halves(ref from, 4 * fromStride, 6 * fromStride),
                d = Halves(ref from, 5 * fromStride, 7 * fromStride);
            Vector512<double> evenAbove = Avx512F.UnpackLow(a, b),
                oddAbove = Avx512F.UnpackHigh(a, b);
            Vector512<double> evenBelow = Avx512F.UnpackLow(c, d),
                oddBelow = Avx512F.UnpackHigh(c, d);
            Avx512F.Shuffle4x128(evenAbove, evenBelow, 0b10_00_10_00).StoreUnsafe(ref to);
            Avx512F.Shuffle4x128(oddAbove, oddBelow, 0b10_00_10_00).StoreUnsafe(ref to, toStride);
            Avx512F.Shuffle4x128(evenAbove, evenBelow, 0b11_01_11_01).StoreUnsafe(ref to, 2 * toStride);
            Avx512F.Shuffle4x128(oddAbove, oddBelow, 0b11_01_11_01).StoreUnsafe(ref to, 3 * toStride);
        }

        [MethodImpl(Jit.Inline)]
        private static Vector512<double> Halves(ref double from, nuint lower, nuint upper) =>
            Vector512.Create(Vector256.LoadUnsafe(ref from, lower), Vector256.LoadUnsafe(ref from, upper));
    }
}
