namespace Splitting.Pde.Tracing;

/// <summary>A complex formula. A zero imaginary part folds away, so real arithmetic costs no more in this form.</summary>
internal readonly record struct ComplexExpr(Expr Real, Expr Imaginary)
{
    public bool IsZero => Real.IsZero && Imaginary.IsZero;

    public static implicit operator ComplexExpr(Expr real) => new(real, 0);

    public static ComplexExpr operator -(ComplexExpr a, ComplexExpr b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    public static ComplexExpr operator *(ComplexExpr a, ComplexExpr b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    public ComplexExpr Reciprocal()
    {
        if (Imaginary.IsZero)
            return 1 / Real;
        Expr scale = 1 / (Real * Real + Imaginary * Imaginary);
        return new(Real * scale, -Imaginary * scale);
    }
}
