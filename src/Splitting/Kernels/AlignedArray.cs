using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>Doubles that start on a cache line. A vector that straddles two lines takes twice as long to load or store.</summary>
internal readonly struct AlignedArray
{
    private const int LineDoubles = 8;

    // Shorter arrays gain little, and would crowd the heap of pinned objects.
    private const int WorthAligning = 64;

    private readonly double[] _array;
    private readonly int _origin;

    public unsafe AlignedArray(int length)
    {
        bool aligns = length >= WorthAligning && length < Array.MaxLength - LineDoubles;
        (Length, _array) = (length, GC.AllocateArray<double>(aligns ? length + LineDoubles : length, pinned: aligns));
        _origin = aligns ? (int)(-(long)Unsafe.AsPointer(ref _array[0]) / sizeof(double) & (LineDoubles - 1)) : 0;
    }

    public int Length { get; }

    public Span<double> Span
    {
        [MethodImpl(Jit.Inline)]
        get => new(_array, _origin, Length);
    }

    public ref double this[int index]
    {
        [MethodImpl(Jit.Inline)]
        get => ref Span[index];
    }

    [MethodImpl(Jit.Inline)]
    public static implicit operator Span<double>(AlignedArray array) => array.Span;

    [MethodImpl(Jit.Inline)]
    public static implicit operator ReadOnlySpan<double>(AlignedArray array) => array.Span;

    /// <summary>The least length from this on that is whole cache lines.</summary>
    public static int Rounded(int length) => checked(length + LineDoubles - 1) & -LineDoubles;

    public static AlignedArray Of(ReadOnlySpan<double> values)
    {
        var array = new AlignedArray(values.Length);
        values.CopyTo(array);
        return array;
    }
}
