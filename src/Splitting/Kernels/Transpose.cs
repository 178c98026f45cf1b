using System.Numerics;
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
    public static void Copy(ReadOnlySpan<double> source, int rows, int columns, Span<double> destination) =>
        Copy(source, columns, rows, columns, destination, rows);

    /// <summary>The same for tiles whose rows start a pitch apart.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Copy(
        ReadOnlySpan<double> source,
        int sourcePitch,
        int rows,
        int columns,
        Span<double> destination,
        int destinationPitch
    )
    {
        ref double from = ref Elementwise.Start(source, (rows - 1) * sourcePitch + columns);
        ref double to = ref Elementwise.Start(destination, (columns - 1) * destinationPitch + rows);
        if (Avx.IsSupported && Math.Min(rows, columns) >= 8)
            Copy<Eight>(ref from, (nuint)sourcePitch, (nuint)rows, (nuint)columns, ref to, (nuint)destinationPitch);
        else if (Avx.IsSupported && Math.Min(rows, columns) >= 4)
            Copy<Four>(ref from, (nuint)sourcePitch, (nuint)rows, (nuint)columns, ref to, (nuint)destinationPitch);
        else
            Copy<One>(ref from, (nuint)sourcePitch, (nuint)rows, (nuint)columns, ref to, (nuint)destinationPitch);
    }

    /// <summary>Copies a tile whose lines already lie across memory. The rows are too short for a call each.</summary>
    [MethodImpl(Jit.Hot)]
    public static void CopyRows(
        ReadOnlySpan<double> source,
        int sourcePitch,
        int rows,
        int columns,
        Span<double> destination,
        int destinationPitch
    )
    {
        ref double from = ref Elementwise.Start(source, (rows - 1) * sourcePitch + columns);
        ref double to = ref Elementwise.Start(destination, (rows - 1) * destinationPitch + columns);
        (nuint count, nuint width) = ((nuint)columns, (nuint)Vector<double>.Count);
        for (nuint r = 0; r < (nuint)rows; r++)
        {
            ref double row = ref Unsafe.Add(ref from, r * (nuint)sourcePitch);
            ref double copy = ref Unsafe.Add(ref to, r * (nuint)destinationPitch);
            nuint c = 0;
            for (; c + width <= count; c += width)
                Vector.LoadUnsafe(ref row, c).StoreUnsafe(ref copy, c);
            for (; c < count; c++)
                Unsafe.Add(ref copy, c) = Unsafe.Add(ref row, c);
        }
    }

    // The outer loop takes the long side, so that both tiles are walked once from end to end. The last blocks overlap the others.
    [MethodImpl(Jit.Hot)]
    private static void Copy<TBlock>(ref double from, nuint fromPitch, nuint rows, nuint columns, ref double to, nuint toPitch)
        where TBlock : IBlock
    {
        (bool isWide, nuint longer, nuint shorter) = (rows <= columns, Math.Max(rows, columns), Math.Min(rows, columns));
        for (nuint outer = 0; outer < longer; outer += TBlock.Side)
        {
            for (nuint inner = 0; inner < shorter; inner += TBlock.Side)
            {
                nuint r = Math.Min(isWide ? inner : outer, rows - TBlock.Side);
                nuint c = Math.Min(isWide ? outer : inner, columns - TBlock.Side);
                TBlock.Copy(
                    ref Unsafe.Add(ref from, r * fromPitch + c),
                    fromPitch,
                    ref Unsafe.Add(ref to, c * toPitch + r),
                    toPitch
                );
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
