namespace Splitting.LinearAlgebra;

/// <summary>Several terms whose joint structure gives a good inverse of <c>I − γJ</c> for their sum.</summary>
internal interface ICoupledSystem : IJacobianAction, INewtonUpdate
{
    /// <summary>True if <see cref="IJacobianAction.TryPrecondition"/> is exact to rounding.</summary>
    bool IsExact { get; }
}

/// <summary>One whole iteration of Newton's method, in fewer passes over memory than its parts would take.</summary>
internal interface INewtonUpdate
{
    /// <summary>
    /// Sets x to <c>(I − γJ)⁻¹ (c + γF(t, y))</c>, with J taken at y. It is usually right to a few percent, but the caller
    /// must measure that, and it may leave numbers that are not finite.
    /// </summary>
    bool TryUpdate(double t, double gamma, ReadOnlySpan<double> y, ReadOnlySpan<double> c, Span<double> x);
}
