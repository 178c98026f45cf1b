namespace Splitting.LinearAlgebra;

/// <summary>
/// Solves <c>y − γ F(t, y) = b</c>. An old Jacobian is tried first. If that converges too slowly, the solve starts
/// again with a new Jacobian at every iteration, since a run with fixed steps has no shorter step to fall back on.
/// </summary>
internal sealed class Newton(Term term) : IImplicitSolver
{
    private const int CheapIterations = 6, FullIterations = 40, Halvings = 12;
    private const double Target = 0.1;

    private readonly SolverContext _context = term.Context;
    private readonly ILinearizedSolver _linear = term.CreateLinearizedSolver();
    private readonly double[] _guess = new double[term.Context.Dimension], _residual = new double[term.Context.Dimension];
    private readonly double[] _update = new double[term.Context.Dimension];
    private bool _hasJacobian;

    public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        y.CopyTo(_guess);
        if (!TryResidual(t, gamma, b, y)) return _context.CheckFinite(t, _residual);
        if (term.Is(OperatorTraits.Affine)) return _linear.TryLinearize(t, y) && !double.IsNaN(Update(gamma, y));
        if (TryWithOneJacobian(t, gamma, b, y)) return true;
        _guess.CopyTo(y);
        return TryResidual(t, gamma, b, y) && TryWithFreshJacobians(t, gamma, b, y);
    }

    public void Reset() => _hasJacobian = false;

    private bool TryWithOneJacobian(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        if (!_hasJacobian && !(_hasJacobian = _linear.TryLinearize(t, y))) return false;

        // A stale Jacobian that is too stiff makes every update tiny, so only a measured rate proves convergence.
        double previous = Update(gamma, y);
        for (int iteration = 1; iteration < CheapIterations && previous > 0; iteration++)
        {
            if (!TryResidual(t, gamma, b, y)) return false;
            if (_context.Tolerances.Norm(_residual, y, y) <= Target / 100) return true;
            double size = Update(gamma, y), rate = size / previous;
            if (!(rate < 0.5)) return false;
            if (size <= Target) return true;
            previous = size;
        }

        return previous == 0;
    }

    private bool TryWithFreshJacobians(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        for (int iteration = 0; iteration < FullIterations; iteration++)
        {
            _context.CancellationToken.ThrowIfCancellationRequested();
            _context.Run.Work++;
            if (!(_hasJacobian = _linear.TryLinearize(t, y))) return false;
            double size = Update(gamma, y);
            if (!(size > Target)) return size <= Target;

            // An update that leaves the term's domain is taken back by halves.
            for (int halvings = 1; !TryResidual(t, gamma, b, y); halvings++)
            {
                if (halvings > Halvings) return false;
                _context.Vectors.AddScaled(y, -Math.ScaleB(1, -halvings), _update, y);
            }
        }

        return false;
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
        if (!_linear.TrySolve(gamma, _residual, _update)) return double.NaN;
        _context.Vectors.AddScaled(y, 1, _update, y);
        return _context.Tolerances.Norm(_update, _guess, y);
    }
}
