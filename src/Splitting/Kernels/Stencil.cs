using System.Runtime.CompilerServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>
/// The three-point stencil <c>lower·(below − u) + upper·(above − u)</c> on one row. Taking differences first gives
/// exactly zero on a constant field.
/// </summary>
internal static class Stencil
{
    [MethodImpl(Jit.Hot)]
    public static void Apply<TV, TCoefficient>(
        TCoefficient lower,
        TCoefficient upper,
        ReadOnlySpan<double> below,
        ReadOnlySpan<double> u,
        ReadOnlySpan<double> above,
        bool accumulate,
        Span<double> result
    )
        where TV : unmanaged, ILanes<TV>
        where TCoefficient : ICoefficient, allows ref struct
    {
        // A constant in each branch takes the test out of the loop.
        if (accumulate)
            Loop<TV, Row<TCoefficient>>(new(lower, upper, below, u, above, true, result), 0, (nuint)result.Length);
        else
            Loop<TV, Row<TCoefficient>>(new(lower, upper, below, u, above, false, result), 0, (nuint)result.Length);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct Row<TCoefficient>(
        TCoefficient lower,
        TCoefficient upper,
        ReadOnlySpan<double> below,
        ReadOnlySpan<double> u,
        ReadOnlySpan<double> above,
        bool accumulate,
        Span<double> result
    ) : IFormula
        where TCoefficient : ICoefficient, allows ref struct
    {
        private readonly TCoefficient _lower = lower,
            _upper = upper;
        private readonly ref double _below = ref Start(below, result.Length),
            _above = ref Start(above, result.Length);
        private readonly ref double _u = ref Start(u, result.Length),
            _result = ref Start(result, result.Length);

        [MethodImpl(Jit.Inline)]
        public void At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>
        {
            TV centre = TV.Load(ref _u, i),
                sum = accumulate ? TV.Load(ref _result, i) : default;
            sum = TV.MultiplyAdd(_lower.At<TV>(i), TV.Load(ref _below, i) - centre, sum);
            TV.Store(TV.MultiplyAdd(_upper.At<TV>(i), TV.Load(ref _above, i) - centre, sum), ref _result, i);
        }
    }
}
