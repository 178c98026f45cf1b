using System.Numerics.Tensors;

namespace Splitting.LinearAlgebra;

/// <summary>A constant matrix M with its factors. It is immutable, so runs may share it.</summary>
internal sealed class MassMatrix
{
    private const int MostRefinements = 60;

    private readonly IShiftedFactors _factors;

    // Factors that are incomplete, or had a poor pivot, need their answer refined this many times.
    private readonly int _refinements;

    /// <summary>Throws if M is singular, which shows in that a vector cannot be recovered from its product with M.</summary>
    public MassMatrix(SparseRows matrix, string name)
    {
        (Matrix, _factors) = (matrix, IShiftedFactors.For(matrix));
        double error = double.NaN;
        if (_factors.TryFactor(matrix, shift: 0, gamma: -1))
        {
            int n = matrix.Dimension;
            double[] known = [.. Enumerable.Range(0, n).Select(i => 1 + SpectralRadius.Noise(i, 4))];
            (double[] b, double[] x, double[] scratch) = (new double[n], new double[n], new double[ScratchLength]);
            matrix.MultiplyAdd(1, known, b);
            Refine(b, x, scratch);
            for (
                error = Distance(x, known);
                _factors is SparseLu && error > 1e-14 && _refinements < MostRefinements;
                _refinements++
            )
            {
                Refine(b, x, scratch);
                if (!(Distance(x, known) < 0.9 * error))
                    break;
                error = Distance(x, known);
            }
        }

        if (error < 1e-4)
            return;
        string fault = _factors is SparseLu ? "is singular, or needs its rows exchanged" : "is singular to working precision";
        throw Errors.Argument(
            name,
            $"{name} {fault}; give an invertible matrix with no zero on its diagonal, and eliminate algebraic equations first."
        );

        static double Distance(double[] x, double[] y) => x.Zip(y, (a, b) => Math.Abs(a - b)).Aggregate(Math.Max);
    }

    public SparseRows Matrix { get; }

    public bool DeterminantIsNegative => _factors.DeterminantIsNegative;

    public int ScratchLength => 3 * Matrix.Dimension;

    public bool IsSameAs(MassMatrix other) =>
        Matrix.Starts.AsSpan().SequenceEqual(other.Matrix.Starts)
        && Matrix.Columns.AsSpan().SequenceEqual(other.Matrix.Columns)
        && Matrix.Values.AsSpan().SequenceEqual(other.Matrix.Values);

    /// <summary>Replaces x by <c>M⁻¹x</c>.</summary>
    public void SolveInPlace(Span<double> x, Span<double> scratch)
    {
        Span<double> b = scratch.Slice(2 * x.Length, x.Length);
        if (_refinements > 0)
            x.CopyTo(b);
        _factors.SolveInPlace(x, scratch);
        for (int round = 0; round < _refinements; round++)
            Refine(b, x, scratch);
    }

    private void Refine(ReadOnlySpan<double> b, Span<double> x, Span<double> scratch)
    {
        Span<double> residual = scratch.Slice(x.Length, x.Length);
        b.CopyTo(residual);
        Matrix.MultiplyAdd(-1, x, residual);
        _factors.SolveInPlace(residual, scratch);
        TensorPrimitives.Add(x, residual, x);
    }
}
