namespace Splitting.LinearAlgebra;

/// <summary>A term's Jacobian as stored entries, for one user in one run.</summary>
internal interface IJacobianMatrix
{
    /// <summary>If this is M, the term is <c>M⁻¹G</c> and the entries are those of G′.</summary>
    MassMatrix? Mass => null;

    /// <summary>The matrix that <see cref="At"/> will return, if that is known and small enough to prepare for.</summary>
    SparseRows? Expected => null;

    /// <summary>The same object for as long as the pattern stands; null if there are too many entries to store.</summary>
    SparseRows? At(double t, ReadOnlySpan<double> y, out bool changed);
}

/// <summary>The Jacobian of a linear term.</summary>
internal sealed class ConstantJacobian(SparseRows matrix) : IJacobianMatrix
{
    public SparseRows At(double t, ReadOnlySpan<double> y, out bool changed)
    {
        changed = false;
        return matrix;
    }
}
