namespace Splitting.Kernels;

/// <summary>
/// What a tape instruction does. <c>acc</c> is the accumulator, <c>a</c>, <c>b</c> and <c>c</c> are slots, and
/// <c>k</c> and <c>m</c> are constants. An accumulator instruction that has a <c>c</c> first loads it into <c>acc</c>.
/// </summary>
internal enum TapeOp
{
    /// <summary>acc = k·a</summary>
    Scale,

    /// <summary>acc = a·b</summary>
    Product,

    /// <summary>acc += k·a</summary>
    AddScaled,

    /// <summary>acc = k·a + m·b</summary>
    ScalePair,

    /// <summary>acc = (acc + k·a) + m·b</summary>
    AddScaledPair,

    /// <summary>acc += a·b</summary>
    AddProduct,

    /// <summary>acc −= a·b</summary>
    SubtractProduct,

    /// <summary>acc ·= a</summary>
    Multiply,

    /// <summary>acc /= a</summary>
    Divide,

    /// <summary>acc ·= k</summary>
    MultiplyConstant,

    /// <summary>acc += k</summary>
    AddConstant,

    /// <summary>acc = k</summary>
    Constant,

    // The rest are functions of slots. They always store, and from Sqrt on they leave the accumulator undefined.
    Min,
    Max,

    /// <summary>1 where a &lt; b, else 0.</summary>
    Less,

    /// <summary>1 where a ≤ b, else 0.</summary>
    LessOrEqual,

    /// <summary>b where a is 1, c where it is 0.</summary>
    Select,
    Abs,

    /// <summary>The greater of |a| and |b|; |a| if either is NaN.</summary>
    MaxMagnitude,
    Sqrt,
    Exp,
    Log,
    Pow,
    Tanh,
    Sin,
    Cos,
}

/// <summary>One instruction. Its result goes to the slot <paramref name="Store"/> unless that is <see cref="NoSlot"/>.</summary>
internal readonly record struct TapeInstruction(TapeOp Op, int A, int B, int C, int Store, double K, double M)
{
    public const int NoSlot = -1;

    public bool ReadsAccumulator =>
        C == NoSlot && Op is < TapeOp.Constant and not (TapeOp.Scale or TapeOp.Product or TapeOp.ScalePair);
}

/// <summary>
/// Straight-line code over numbered slots. The inputs come first and are never written, then the outputs, then scratch.
/// </summary>
internal sealed record Tape(TapeInstruction[] Code, int Inputs, int Outputs, int Slots);
