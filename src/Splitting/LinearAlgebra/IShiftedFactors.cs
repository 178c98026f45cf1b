namespace Splitting.LinearAlgebra;

/// <summary>Factors of <c>shift·I − γA</c>, for one pattern of A.</summary>
internal interface IShiftedFactors
{
    /// <summary>Up to this dimension a dense matrix is as cheap as a sparse one.</summary>
    const int SmallDimension = 24;

    /// <summary>For a shift of 1, true if an odd number of real eigenvalues of γA are above 1.</summary>
    bool DeterminantIsNegative { get; }

    /// <summary>The numbers that the factors hold.</summary>
    long EntryCount { get; }

    /// <summary>
    /// Dense factors for a full matrix, banded ones if its unknowns can be put in a line, and else sparse ones.
    /// </summary>
    static IShiftedFactors For(SparseRows pattern)
    {
        long n = pattern.Dimension;
        return n <= SmallDimension || 4L * pattern.Values.Length > n * n
            ? new DenseLu((int)n)
            : ReorderedBandLu.For(pattern) ?? (IShiftedFactors)new SparseLu(pattern);
    }

    /// <summary>Returns false if a pivot vanishes or is not finite.</summary>
    bool TryFactor(SparseRows matrix, double shift, double gamma);

    /// <summary>Changes only its arguments, so threads may share the factors.</summary>
    void SolveInPlace(Span<double> x, Span<double> scratch);
}
