using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>
/// Linear combinations, each in one pass over memory. The result may be one of the inputs but must not overlap
/// one in part.
/// </summary>
internal sealed class Vectors(Processor processor)
{
    /// <summary><c>result = x + b·y</c>.</summary>
    public void AddScaled(ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result) =>
        Combine(1, x, b, y, result);

    /// <summary><c>result = x − y</c>.</summary>
    public void Subtract(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> result) => Combine(1, x, -1, y, result);

    /// <summary><c>result = a·x</c>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Scale(double a, ReadOnlySpan<double> x, Span<double> result) =>
        Run(processor, new Assign<Scaled>(new(a, x, result), result), result.Length);

    [MethodImpl(Jit.Hot)]
    public void Combine(double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y, Span<double> result) =>
        Run(processor, new Assign<Plus<Scaled>>(new(new(a, x, result), b, y, result), result), result.Length);

    [MethodImpl(Jit.Hot)]
    public void Combine(
        double a,
        ReadOnlySpan<double> x,
        double b,
        ReadOnlySpan<double> y,
        double c,
        ReadOnlySpan<double> z,
        Span<double> result
    )
    {
        Plus<Scaled> two = new(new(a, x, result), b, y, result);
        Run(processor, new Assign<Plus<Plus<Scaled>>>(new(two, c, z, result), result), result.Length);
    }

    [MethodImpl(Jit.Hot)]
    public void Combine(
        double a,
        ReadOnlySpan<double> x,
        double b,
        ReadOnlySpan<double> y,
        double c,
        ReadOnlySpan<double> z,
        double d,
        ReadOnlySpan<double> u,
        Span<double> result
    )
    {
        Plus<Plus<Scaled>> three = new(new(new(a, x, result), b, y, result), c, z, result);
        Run(processor, new Assign<Plus<Plus<Plus<Scaled>>>>(new(three, d, u, result), result), result.Length);
    }

    /// <summary><c>result = a·x + scale·Σ weights[j]·stages[j]</c>, over as many stages as there are weights.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddStages(
        double a,
        ReadOnlySpan<double> x,
        double scale,
        ReadOnlySpan<double> weights,
        double[][] stages,
        Span<double> result
    )
    {
        for (int j = 0; j < weights.Length; j++)
            ArgumentOutOfRangeException.ThrowIfLessThan(stages[j].Length, result.Length);
        Run(processor, new Assign<PlusStages>(new(new(a, x, result), scale, weights, stages), result), result.Length);
    }

    /// <summary>
    /// <c>first = x + Σ A·v</c> and <c>second = Σ B·v</c>, where each term has a vector v in the pool. The second may be
    /// empty.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void AddFromPool(
        ReadOnlySpan<double> x,
        ReadOnlySpan<(int Start, double A, double B)> terms,
        ReadOnlySpan<double> pool,
        Span<double> first,
        Span<double> second
    )
    {
        foreach ((int start, _, _) in terms)
            _ = pool.Slice(start, first.Length);
        Run(processor, new TwoSums(x, terms, pool, first, second), first.Length);
    }

    private interface ISum
    {
        TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>;
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct Scaled(double weight, ReadOnlySpan<double> x, Span<double> result) : ISum
    {
        private readonly ref double _x = ref Start(x, result.Length);

        [MethodImpl(Jit.Inline)]
        public TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV> => TV.Broadcast(weight) * TV.Load(ref _x, i);
    }

    [method: MethodImpl(Jit.Inline)]
    private ref struct Plus<TRest>(TRest rest, double weight, ReadOnlySpan<double> x, Span<double> result) : ISum
        where TRest : ISum, allows ref struct
    {
        private readonly ref double _x = ref Start(x, result.Length);
#pragma warning disable IDE0044 // A readonly field of a type parameter would be copied at every call.
        private TRest _rest = rest;
#pragma warning restore IDE0044

        [MethodImpl(Jit.Inline)]
        public TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV> => TV.MultiplyAdd(TV.Broadcast(weight), TV.Load(ref _x, i), _rest.At<TV>(i));
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct PlusStages(Scaled first, double scale, ReadOnlySpan<double> weights, double[][] stages) : ISum
    {
        private readonly Scaled _first = first;
        private readonly ReadOnlySpan<double> _weights = weights;

        [MethodImpl(Jit.Inline)]
        public TV At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default;
            for (int j = 0; j < _weights.Length; j++)
                sum = TV.MultiplyAdd(
                    TV.Broadcast(_weights[j]),
                    TV.Load(ref MemoryMarshal.GetArrayDataReference(stages[j]), i),
                    sum
                );
            return TV.MultiplyAdd(TV.Broadcast(scale), sum, _first.At<TV>(i));
        }
    }

    [method: MethodImpl(Jit.Inline)]
    private ref struct Assign<TSum>(TSum sum, Span<double> result) : IFormula
        where TSum : ISum, allows ref struct
    {
        private readonly ref double _result = ref MemoryMarshal.GetReference(result);
#pragma warning disable IDE0044 // As above.
        private TSum _sum = sum;
#pragma warning restore IDE0044

        [MethodImpl(Jit.Inline)]
        public void At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV> => TV.Store(_sum.At<TV>(i), ref _result, i);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct TwoSums(
        ReadOnlySpan<double> x,
        ReadOnlySpan<(int, double, double)> terms,
        ReadOnlySpan<double> pool,
        Span<double> first,
        Span<double> second
    ) : IFormula
    {
        private readonly ref double _x = ref Start(x, first.Length),
            _pool = ref Start(pool, 0),
            _first = ref Start(first, first.Length);
        private readonly ref double _second = ref Start(second, second.IsEmpty ? 0 : first.Length);
        private readonly ReadOnlySpan<(int, double, double)> _terms = terms;
        private readonly bool _hasSecond = !second.IsEmpty;

        [MethodImpl(Jit.Inline)]
        public void At<TV>(nuint i)
            where TV : unmanaged, ILanes<TV>
        {
            TV one = default,
                other = default;
            ref double pool = ref Unsafe.Add(ref _pool, i);
            foreach (ref readonly (int Start, double A, double B) term in _terms)
            {
                TV value = TV.Load(ref pool, (uint)term.Start);
                one = TV.MultiplyAdd(TV.Broadcast(term.A), value, one);
                other = TV.MultiplyAdd(TV.Broadcast(term.B), value, other);
            }

            TV.Store(TV.Load(ref _x, i) + one, ref _first, i);
            if (_hasSecond)
                TV.Store(other, ref _second, i);
        }
    }
}
