namespace Splitting.LinearAlgebra;

/// <summary>
/// Solves <c>y − γ F(t, y) = b</c>. The Jacobian is kept, from call to call too, for as long as it gives fast convergence. In a
/// run with fixed steps the method is patient, since there is no shorter step to fall back on.
/// </summary>
/// <param name="term">The term.</param>
/// <param name="reduction">
/// The share of the guess's error that may be left, for a caller that iterates anyway; 0 solves to the tolerance.
/// </param>
internal sealed class Newton(Term term, double reduction) : IImplicitSolver
{
    private const int Iterations = 60,
        ImpatientJacobians = 5,
        Halvings = 12;
    private const double Target = 0.1;
    private const double Rounding = 1e-12;

    private readonly SolverContext _context = term.Context;
    private readonly ILinearizedSolver _linear = term.CreateLinearizedSolver();
    private readonly double[] _trusted = new double[term.Context.Dimension],
        _residual = new double[term.Context.Dimension];
    private readonly double[] _update = new double[term.Context.Dimension];
    private bool _hasJacobian;

    public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        y.CopyTo(_trusted);
        if (!TryResidual(t, gamma, b, y))
            return _context.CheckFinite(t, _residual);
        if (term.Is(OperatorTraits.Affine))
            return _linear.TryLinearize(t, y) && !double.IsNaN(Update(gamma, y));

        double previous = double.NaN,
            goal = Target;
        for (int iteration = 0, jacobians = 0; iteration < Iterations; iteration++)
        {
            _context.CancellationToken.ThrowIfCancellationRequested();
            bool fresh = !_hasJacobian;
            if (fresh && ((++jacobians > ImpatientJacobians && _context.Run.CanShortenSteps) || !TryLinearize(t, y)))
                return false;

            // An old Jacobian that is too stiff makes every update tiny, so only a measured rate proves convergence.
            double size = Update(gamma, y),
                rate = size / previous;
            if (iteration == 0)
                goal = Math.Max(Target, reduction * size);

            // Updates that have stopped shrinking at the last digits of y are the rounding of a stiff F.
            if (fresh && jacobians > 2 && size <= Rounding * _context.Tolerances.Norm(y, y, y))
                return true;
            if (size == 0 || (size <= goal && (fresh || rate < 0.5)))
                return true;
            if (fresh)
            {
                if (double.IsNaN(size) || !TryStayInDomain(t, gamma, b, y))
                    return false;
                y.CopyTo(_trusted);
            }
            else if (double.IsNaN(size) || rate >= 1 || !TryResidual(t, gamma, b, y))
            {
                // The old Jacobian has led astray, so its work is thrown away.
                _trusted.CopyTo(y);
                TryResidual(t, gamma, b, y);
                (_hasJacobian, previous, goal) = (false, double.NaN, Target);
                continue;
            }

            if (_context.Tolerances.Norm(_residual, y, y) <= Target / 100)
                return true;
            _hasJacobian = !(rate >= 0.5 || size * rate * rate * rate > goal);
            previous = size;
        }

        return _hasJacobian = false;
    }

    public void Reset() => _hasJacobian = false;

    private bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _context.Run.Work++;
        return _hasJacobian = _linear.TryLinearize(t, y);
    }

    // An update that leaves the term's domain is taken back by halves.
    private bool TryStayInDomain(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        for (int halvings = 1; !TryResidual(t, gamma, b, y); halvings++)
        {
            if (halvings > Halvings)
                return false;
            _context.Vectors.AddScaled(y, -Math.ScaleB(1, -halvings), _update, y);
        }

        return true;
    }

    private bool TryResidual(double t, double gamma, ReadOnlySpan<double> b, ReadOnlySpan<double> y)
    {
        term.Evaluate(t, y, _residual);
        _context.Vectors.Combine(1, b, -1, y, gamma, _residual, _residual);
        return _context.Reductions.AllFinite(_residual);
    }

    /// <summary>The size of the update, or NaN if there is none.</summary>
    private double Update(double gamma, Span<double> y)
    {
        _context.LinearReduction = term.Is(OperatorTraits.Affine) ? 0 : 0.05;
        try
        {
            if (!_linear.TrySolve(gamma, _residual, _update))
                return double.NaN;
        }
        finally
        {
            _context.LinearReduction = 0;
        }

        _context.Vectors.AddScaled(y, 1, _update, y);
        return _context.Tolerances.Norm(_update, _trusted, y);
    }
}
