using System.Numerics;
using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>
/// The fast Fourier transform of one sequence in each SIMD lane, in place, by decimation in frequency. Element k is a vector of real
/// parts and then one of imaginary parts. The results are left in the order of <see cref="PlaceOf"/>.
/// </summary>
internal sealed unsafe class PanelFft
{
    private const int LargestPrime = 7;

    private readonly int[] _radices;
    private readonly Complex[] _roots;

    public PanelFft(int length)
    {
        (Length, _radices) = (length, Radices(length) ?? throw new ArgumentOutOfRangeException(nameof(length)));
        _roots =
        [
            .. Enumerable
                .Range(0, length)
                .Select(k => new Complex(double.CosPi(2.0 * k / length), -double.SinPi(2.0 * k / length))),
        ];
    }

    public int Length { get; }

    public static bool Supports(int length) => Radices(length) is not null;

    /// <summary>Where the result for a frequency lies: at its digits reversed.</summary>
    public int PlaceOf(int frequency)
    {
        (int place, int span) = (0, Length);
        foreach (int radix in _radices)
            (place, frequency) = (place + frequency % radix * (span /= radix), frequency / radix);
        return place;
    }

    [MethodImpl(Jit.Hot)]
    public void Transform<TV>(TV* panel)
        where TV : unmanaged, ILanes<TV>
    {
        int span = Length;
        fixed (Complex* roots = _roots)
        {
            foreach (int radix in _radices)
            {
                (int turn, span) = (Length / span, span / radix);
                if (radix == 4)
                    Fours(panel, span, turn, roots);
                else if (radix == 2)
                    Twos(panel, turn);
                else
                    Odd(panel, radix, span, turn, roots);
            }
        }
    }

    // A factor 2 comes last, where it needs no twiddles.
    private static int[]? Radices(int length)
    {
        List<int> radices = [];
        foreach (int radix in (ReadOnlySpan<int>)[LargestPrime, 5, 3, 4, 2])
        {
            for (; length % radix == 0; length /= radix)
                radices.Add(radix);
        }

        return length == 1 ? [.. radices] : null;
    }

    [MethodImpl(Jit.Hot)]
    private static void Twos<TV>(TV* x, int groups)
        where TV : unmanaged, ILanes<TV>
    {
        for (; groups > 0; groups--, x += 4)
        {
            TV ar = x[0],
                ai = x[1],
                br = x[2],
                bi = x[3];
            (x[0], x[1], x[2], x[3]) = (ar + br, ai + bi, ar - br, ai - bi);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Fours<TV>(TV* panel, int span, int groups, Complex* roots)
        where TV : unmanaged, ILanes<TV>
    {
        for (int group = 0, gap = 2 * span; group < groups; group++)
        {
            TV* a = panel + 4 * gap * group;
            for (int j = 0; j < span; j++, a += 2)
            {
                TV* b = a + gap,
                    c = b + gap,
                    d = c + gap;
                TV sumR = a[0] + c[0],
                    sumI = a[1] + c[1],
                    lessR = a[0] - c[0],
                    lessI = a[1] - c[1];
                TV otherR = b[0] + d[0],
                    otherI = b[1] + d[1],
                    turnedR = b[1] - d[1],
                    turnedI = d[0] - b[0];
                (a[0], a[1]) = (sumR + otherR, sumI + otherI);
                Twiddle(lessR + turnedR, lessI + turnedI, roots + j * groups, b);
                Twiddle(sumR - otherR, sumI - otherI, roots + 2 * j * groups, c);
                Twiddle(lessR - turnedR, lessI - turnedI, roots + 3 * j * groups, d);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Odd<TV>(TV* panel, int radix, int span, int groups, Complex* roots)
        where TV : unmanaged, ILanes<TV>
    {
        TV* given = stackalloc TV[2 * LargestPrime];
        for (int butterfly = 0, gap = 2 * span; butterfly < groups * span; butterfly++)
        {
            int j = butterfly % span;
            TV* x = panel + 2 * ((butterfly - j) * radix + j);
            for (int p = 0; p < radix; p++)
                (given[2 * p], given[2 * p + 1]) = (x[p * gap], x[p * gap + 1]);
            for (int q = 0; q < radix; q++)
            {
                TV real = given[0],
                    imaginary = given[1];
                for (int p = 1, power = q; p < radix; p++, power += power + q < radix ? q : q - radix)
                {
                    Complex* root = roots + power * groups * span;
                    TV cos = TV.Broadcast(root->Real),
                        sin = TV.Broadcast(root->Imaginary);
                    real = TV.NegatedMultiplyAdd(sin, given[2 * p + 1], TV.MultiplyAdd(cos, given[2 * p], real));
                    imaginary = TV.MultiplyAdd(sin, given[2 * p], TV.MultiplyAdd(cos, given[2 * p + 1], imaginary));
                }

                Twiddle(real, imaginary, roots + q * j * groups, x + q * gap);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Twiddle<TV>(TV real, TV imaginary, Complex* root, TV* result)
        where TV : unmanaged, ILanes<TV>
    {
        TV cos = TV.Broadcast(root->Real),
            sin = TV.Broadcast(root->Imaginary);
        result[0] = TV.NegatedMultiplyAdd(sin, imaginary, cos * real);
        result[1] = TV.MultiplyAdd(sin, real, cos * imaginary);
    }
}
