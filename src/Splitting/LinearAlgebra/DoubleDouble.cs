using System.Numerics;

namespace Splitting.LinearAlgebra;

/// <summary>A number held as the sum of two doubles, good to about 31 digits.</summary>
internal readonly record struct DoubleDouble(double High, double Low)
    : IAdditionOperators<DoubleDouble, DoubleDouble, DoubleDouble>,
        IMultiplyOperators<DoubleDouble, DoubleDouble, DoubleDouble>
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        double sum = a.High + b.High,
            fromB = sum - a.High;
        return Normalized(sum, a.High - (sum - fromB) + (b.High - fromB) + (a.Low + b.Low));
    }

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Normalized(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + (a.High * b.Low + a.Low * b.High));
    }

    public static DoubleDouble Reciprocal(double x) => new(1 / x, Math.FusedMultiplyAdd(-1 / x, x, 1) / x);

    private static DoubleDouble Normalized(double large, double small) => new(large + small, small - (large + small - large));
}
