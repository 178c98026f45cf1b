namespace Splitting.LinearAlgebra;

/// <summary>A term's Jacobian J, known by its action and by a cheap inverse of <c>I − γJ</c> that need not be exact.</summary>
internal interface IJacobianAction
{
    /// <summary>A bound on the eigenvalues; infinite if there is none.</summary>
    double Radius { get; }

    /// <summary>The grid directions along which it couples cells.</summary>
    int Axes { get; }

    bool TryLinearize(double t, ReadOnlySpan<double> y);

    void Multiply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Prepares <see cref="TryPrecondition"/>.</summary>
    bool TryFactor(double gamma);

    bool TryPrecondition(Span<double> x);
}
