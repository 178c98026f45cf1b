using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>A kernel's operand that is either one number or one for each element, decided at compile time.</summary>
internal interface ICoefficient
{
    TV At<TV>(nuint i)
        where TV : unmanaged, ILanes<TV>;
}

[method: MethodImpl(Jit.Inline)]
internal readonly struct Constant(double value) : ICoefficient
{
    [MethodImpl(Jit.Inline)]
    public TV At<TV>(nuint i)
        where TV : unmanaged, ILanes<TV> => TV.Broadcast(value);
}

[method: MethodImpl(Jit.Inline)]
internal readonly ref struct Varying(ReadOnlySpan<double> values, int length) : ICoefficient
{
    private readonly ref double _values = ref Elementwise.Start(values, length);

    [MethodImpl(Jit.Inline)]
    public TV At<TV>(nuint i)
        where TV : unmanaged, ILanes<TV> => TV.Load(ref _values, i);
}
