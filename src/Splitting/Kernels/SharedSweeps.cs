using System.Runtime.CompilerServices;

namespace Splitting.Kernels;

/// <summary>
/// Solves on open lines that all have the factors of one, a <see cref="BandedPanel"/> with a single lane. Element i of line l is at
/// <c>i·pitch + l</c>, so lines that lie across memory are solved where they are. x may replace b.
/// </summary>
internal readonly unsafe ref struct SharedSweeps(BandedPanel line, ReadOnlySpan<double> b, int pitch, int lines, Span<double> x)
    : IWideKernel
{
    private readonly ReadOnlySpan<double> _b = b;
    private readonly Span<double> _x = x;

    [MethodImpl(Jit.Hot)]
    public void Run<TV>()
        where TV : unmanaged, ILanes<TV>
    {
        if (lines < TV.Count)
        {
            Run<Lanes1>();
            return;
        }

        (nint length, nint step, nint count) = (line.Diagonal(0).Length, pitch, lines);
        int extent = (int)((length - 1) * step + count);
        fixed (
            double* right = _b[..extent],
                first = _x[..extent],
                pivot = line.Diagonal(0)
        )
        fixed (
            double* l2 = line.Diagonal(-2),
                l1 = line.Diagonal(-1),
                u1 = line.Diagonal(1),
                u2 = line.Diagonal(2)
        )
        {
            // Where a factor is 0 its row may not exist, and one that is in cache stands in.
            for (nint i = 0; i < length; i++)
            {
                double* row = first + i * step,
                    given = right + i * step,
                    near = i > 0 ? row - step : given;
                RowLoop.Fill<TV, ThreeRows<TV>>(
                    new(pivot[i], given, -l2[i], l2[i] == 0 ? given : near - step, -l1[i], near),
                    row,
                    count
                );
            }

            for (nint i = length - 2; i >= 0; i--)
            {
                double* row = first + i * step;
                RowLoop.Fill<TV, ThreeRows<TV>>(
                    new(1, row, -u2[i], u2[i] == 0 ? row : row + 2 * step, -u1[i], row + step),
                    row,
                    count
                );
            }
        }
    }
}
