using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>
/// The linearised solve of a sum whose parts know their Jacobians. The product of their solves is cheap, but a poor
/// preconditioner when several are very stiff in the same modes; for such a γ the assembled matrix takes over.
/// </summary>
internal sealed class SumSolver(ProductSolver product, Term term) : ILinearizedSolver
{
    private readonly double[] _y = new double[term.Context.Dimension];
    private AssembledSolver? _assembled;
    private double _t,
        _tooLong = double.PositiveInfinity;
    private bool _isAssembled;

    /// <summary>
    /// Null unless every part is known, and they couple several directions: along one, the assembled matrix is a narrow
    /// band.
    /// </summary>
    public static SumSolver? For(IEnumerable<IJacobianAction?> parts, Term term)
    {
        IJacobianAction?[] all = [.. parts];
        return all.Contains(null) || all.Sum(part => part!.Axes) < 2
            ? null
            : new(new([.. all.OfType<IJacobianAction>()], term.Context), term);
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        (_t, _isAssembled) = (t, false);
        y.CopyTo(_y);
        return product.TryLinearize(t, y);
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (Math.Abs(gamma) < _tooLong && product.TrySolve(gamma, b, x))
            return true;

        // An adaptive run does better to shorten its step.
        if (term.Context.Run.CanShortenSteps)
            return false;
        (_tooLong, _assembled) = (Math.Min(_tooLong, Math.Abs(gamma)), _assembled ?? new AssembledSolver(term));
        return (_isAssembled = _isAssembled || _assembled.TryLinearize(_t, _y)) && _assembled.TrySolve(gamma, b, x);
    }
}
