namespace Splitting.Kernels;

/// <summary>A vector of doubles. Kernels are written once against this and compiled for each width.</summary>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf Broadcast(double value);

    static abstract TSelf Load(ref readonly double source, nuint offset);

    static abstract void Store(TSelf value, ref double destination, nuint offset);

    /// <summary><c>a·b + c</c>, rounded once where the processor can fuse it.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary><c>c − a·b</c>, rounded once where the processor can fuse it.</summary>
    static abstract TSelf NegatedMultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>Picks bits, so a NaN in the branch that is not taken stays out of the result.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    static abstract TSelf IfLessOrEqual(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>NaN if either argument is.</summary>
    static abstract TSelf Min(TSelf a, TSelf b);

    /// <summary>NaN if either argument is.</summary>
    static abstract TSelf Max(TSelf a, TSelf b);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Exp(TSelf a);

    static abstract TSelf Log(TSelf a);

    static abstract TSelf Sin(TSelf a);

    static abstract TSelf Cos(TSelf a);

    static abstract double Sum(TSelf a);
}
