using System.Runtime.CompilerServices;
using static Splitting.Kernels.Elementwise;

namespace Splitting.Kernels;

/// <summary>The product of a field with three or five diagonals along one axis, in one pass.</summary>
/// <param name="Reach">The diagonals on either side of the main one: 1 or 2.</param>
/// <param name="Length">The weights in a diagonal: one for each point, or if all lines share them, for each point of a line.</param>
/// <param name="Stride">The distance in memory between neighbours.</param>
internal readonly unsafe record struct BandProduct(int Reach, int Length, int Stride)
{
    /// <summary>The distance between the starts of two diagonals.</summary>
    public int Pitch => AlignedArray.Rounded(Length);

    /// <summary>Sets the result, which lies apart from u, to the product plus or times another field unless that is empty.</summary>
    /// <remarks>The other field may be the result. Only three diagonals can be multiplied. A weight beyond the end of a line must be 0.</remarks>
    [MethodImpl(Jit.Hot)]
    public void Apply(
        Processor processor,
        ReadOnlySpan<double> diagonals,
        ReadOnlySpan<double> u,
        ReadOnlySpan<double> other,
        bool multiplies,
        Span<double> result
    )
    {
        fixed (
            double* weights = diagonals[..((2 * Reach + 1) * Pitch)],
                values = u,
                others = other.IsEmpty ? [] : other[..u.Length],
                results = result[..u.Length]
        )
        {
            var job = new Job(this, processor, u.Length, weights + Reach * Pitch, values, others, multiplies, results);
            processor.For(ref job, Processor.ChunkCount(u.Length, ChunkLength), u.Length * NanosecondsEach);
        }
    }

    private struct Job(
        BandProduct shape,
        Processor processor,
        int points,
        double* main,
        double* u,
        double* other,
        bool multiplies,
        double* result
    ) : IChunkedJob, IWideKernel
    {
        private nint _from;

        public readonly void Run(int chunk, int worker)
        {
            Job range = this with { _from = chunk * ChunkLength };
            processor.Run(ref range);
        }

        // Within a run the weights lie in a row or are constant, and each neighbour is inside the field throughout or nowhere.
        [MethodImpl(Jit.Hot)]
        public readonly void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            (nint stride, nint length, nint to) = (shape.Stride, shape.Length, Math.Min(_from + ChunkLength, points));
            (nint edge, bool isConstant) = (shape.Reach * stride, length < points && stride > 1);
            (nint index, nint rowEnd) = ((isConstant ? _from / stride : _from) % length, (_from / stride + 1) * stride);
            for (nint at = _from, end; at < to; at = end)
            {
                if (isConstant)
                    (end, rowEnd) = (rowEnd, rowEnd + stride);
                else
                    end = Math.Min(
                        at + length - index,
                        at < edge || at >= points - edge ? (at / stride + 1) * stride : points - edge
                    );
                end = Math.Min(end, to);
                if (end - at < TV.Count)
                    Sum<Lanes1>(at, end - at, main + index, isConstant);
                else
                    Sum<TV>(at, end - at, main + index, isConstant);
                index += isConstant ? 1 : end - at;
                index = index == length ? 0 : index;
            }
        }

        [MethodImpl(Jit.Hot)]
        private readonly void Sum<TV>(nint at, nint count, double* w, bool isConstant)
            where TV : unmanaged, ILanes<TV>
        {
            nint pitch = shape.Pitch;
            double* below = Neighbour(at, -1),
                above = Neighbour(at, 1),
                sums = other is null ? null : other + at;
            if (isConstant)
                Store<TV, ThreeRows<TV>>(new(w[-pitch], below, *w, u + at, w[pitch], above), sums, result + at, count);
            else
                Store<TV, Weighted<TV>>(new(w - pitch, below, w, u + at, w + pitch, above), sums, result + at, count);
            if (shape.Reach == 1)
                return;
            below = Neighbour(at, -2);
            above = Neighbour(at, 2);
            if (isConstant)
                RowLoop.Fill<TV, ThreeRows<TV>>(
                    new(1, result + at, w[-2 * pitch], below, w[2 * pitch], above),
                    result + at,
                    count
                );
            else
                RowLoop.Fill<TV, Outer<TV>>(new(result + at, w - 2 * pitch, below, w + 2 * pitch, above), result + at, count);
        }

        [MethodImpl(Jit.Inline)]
        private readonly void Store<TV, TFormula>(TFormula formula, double* sums, double* row, nint count)
            where TV : unmanaged, ILanes<TV>
            where TFormula : IRowFormula<TV>
        {
            if (sums is null)
                RowLoop.Fill<TV, TFormula>(formula, row, count);
            else if (multiplies)
                RowLoop.Fill<TV, Joined<TV, TFormula>>(new(formula, sums, multiplies: true), row, count);
            else
                RowLoop.Fill<TV, Joined<TV, TFormula>>(new(formula, sums, multiplies: false), row, count);
        }

        [MethodImpl(Jit.Inline)]
        private readonly double* Neighbour(nint at, int offset) =>
            u + ((nuint)(at + offset * shape.Stride) < (nuint)points ? at + offset * shape.Stride : at);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct Weighted<TV>(double* a, double* x, double* b, double* y, double* c, double* z) : IRowFormula<TV>
        where TV : unmanaged, ILanes<TV>
    {
        [MethodImpl(Jit.Inline)]
        public TV At(nint i) => Tap<TV>(c, z, i, Tap<TV>(b, y, i, RowLoop.Load<TV>(a + i) * RowLoop.Load<TV>(x + i)));
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct Outer<TV>(double* sums, double* a, double* x, double* b, double* y) : IRowFormula<TV>
        where TV : unmanaged, ILanes<TV>
    {
        [MethodImpl(Jit.Inline)]
        public TV At(nint i) => Tap<TV>(b, y, i, Tap<TV>(a, x, i, RowLoop.Load<TV>(sums + i)));
    }

    [method: MethodImpl(Jit.Inline)]
    private struct Joined<TV, TFormula>(TFormula formula, double* other, bool multiplies) : IRowFormula<TV>
        where TV : unmanaged, ILanes<TV>
        where TFormula : IRowFormula<TV>
    {
        [MethodImpl(Jit.Inline)]
        public TV At(nint i) =>
            multiplies ? formula.At(i) * RowLoop.Load<TV>(other + i) : formula.At(i) + RowLoop.Load<TV>(other + i);
    }

    [MethodImpl(Jit.Inline)]
    private static TV Tap<TV>(double* weights, double* values, nint i, TV sum)
        where TV : unmanaged, ILanes<TV> => TV.MultiplyAdd(RowLoop.Load<TV>(weights + i), RowLoop.Load<TV>(values + i), sum);
}
