using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.LinearAlgebra;

/// <summary>A matrix with entries up to <paramref name="width"/> from the diagonal, and its LU with partial pivoting.</summary>
internal sealed class BandLu(int n, int width)
{
    // Exchanging rows can double the width of U.
    private readonly int _pitch = 3 * width + 1;
    private readonly double[] _band = new double[Sizes.Of(n, 3L * width + 1)];
    private readonly int[] _pivots = new int[n];

    // The last column that each row of U has, which is only beyond the width where rows were exchanged.
    private readonly int[] _ends = new int[n];

    public bool DeterminantIsNegative { get; private set; }

    /// <summary>Clear it, and set the entries at <see cref="PositionOf"/>, before each factorisation.</summary>
    public Span<double> Entries => _band;

    [MethodImpl(Jit.Inline)]
    public int PositionOf(int row, int column) => row * _pitch + width + column - row;

    [MethodImpl(Jit.Hot)]
    public bool TryFactor()
    {
        double[] band = _band;
        DeterminantIsNegative = false;
        for (int k = 0, end = 0, down = _pitch - 1; k < n; k++)
        {
            int diagonal = PositionOf(k, k);
            int below = Math.Min(width, n - 1 - k);
            int best = 0;
            for (int i = 1; i <= below; i++)
            {
                if (Math.Abs(band[diagonal + i * down]) > Math.Abs(band[diagonal + best * down]))
                    best = i;
            }

            end = Math.Max(end, Math.Min(k + best + width, n - 1));
            (_pivots[k], _ends[k]) = (k + best, end);
            for (int j = 0; best > 0 && j <= end - k; j++)
                (band[diagonal + j], band[diagonal + best * down + j]) = (band[diagonal + best * down + j], band[diagonal + j]);

            double inverse = band[diagonal] = 1 / band[diagonal];
            if (!double.IsFinite(inverse) || inverse == 0)
                return false;
            DeterminantIsNegative ^= (inverse < 0) ^ (best > 0);
            for (int i = 1, row = diagonal + down; i <= below; i++, row += down)
            {
                double multiplier = band[row] *= inverse;
                for (int j = 1; multiplier != 0 && j <= end - k; j++)
                    band[row + j] -= multiplier * band[diagonal + j];
            }
        }

        return true;
    }

    [MethodImpl(Jit.Hot)]
    public void SolveInPlace(Span<double> x)
    {
        double[] band = _band;
        for (int k = 0, down = _pitch - 1; k < n; k++)
        {
            double value = x[_pivots[k]];
            (x[_pivots[k]], x[k]) = (x[k], value);
            for (int i = k + 1, last = Math.Min(k + width, n - 1), at = PositionOf(i, k); i <= last; i++, at += down)
                x[i] -= band[at] * value;
        }

        for (int k = n - 1; k >= 0; k--)
        {
            // The newest unknown comes last, so that the others need not wait for it.
            int row = PositionOf(k, 0);
            double sum = x[k];
            for (int j = _ends[k]; j > k; j--)
                sum -= band[row + j] * x[j];
            x[k] = sum * band[row + k];
        }
    }
}
