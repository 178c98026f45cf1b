using Splitting.Persistence;

namespace Splitting.LinearAlgebra;

/// <summary>
/// Solves <c>y − γ F(t, y) = b</c>. The Jacobian is kept, from call to call too, for as long as it gives fast convergence. In a
/// run with fixed steps the method is patient, since there is no shorter step to fall back on.
/// </summary>
internal sealed class Newton : IImplicitSolver, IRemembering
{
    private const int Iterations = 60,
        ImpatientJacobians = 5,
        Halvings = 12;
    private const double Target = 0.1;
    private const double Rounding = 1e-12;

    private readonly Term _term;
    private readonly double _reduction;
    private readonly SolverContext _context;
    private readonly ILinearizedSolver _linear;
    private readonly double[] _trusted,
        _residual,
        _update;

    // Where the Jacobian was taken, if a checkpoint may need that, and in which step.
    private readonly double[] _point = [];
    private double _time;
    private long _step;
    private bool _hasJacobian;

    /// <param name="term">The term.</param>
    /// <param name="reduction">
    /// The share of the guess's error that may be left, for a caller that iterates anyway; 0 solves to the tolerance.
    /// </param>
    public Newton(Term term, double reduction)
    {
        (_term, _reduction, _context, _linear) = (term, reduction, term.Context, term.CreateLinearizedSolver());
        (_trusted, _residual, _update) = (
            new double[_context.Dimension],
            new double[_context.Dimension],
            new double[_context.Dimension]
        );
        if (_context.Run.Memory is not { } memory || term.Is(OperatorTraits.Affine) || term.Is(OperatorTraits.ChangesEachStep))
            return;
        _point = new double[_context.Dimension];
        memory.Add("Newton", this);
    }

    public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        y.CopyTo(_trusted);
        if (!TryResidual(t, gamma, b, y))
            return _context.CheckFinite(t, _residual);
        if (_term.Is(OperatorTraits.Affine))
            return _linear.TryLinearize(t, y) && !double.IsNaN(Update(gamma, y));

        _hasJacobian &= _step == _context.Run.Step.Number || !_term.Is(OperatorTraits.ChangesEachStep);
        double previous = double.NaN,
            goal = Target;
        for (int iteration = 0, jacobians = 0; iteration < Iterations; iteration++)
        {
            _context.Run.Poll();
            bool fresh = !_hasJacobian;
            if (fresh && ((++jacobians > ImpatientJacobians && _context.Run.CanShortenSteps) || !TryLinearize(t, y)))
                return false;

            // An old Jacobian that is too stiff makes every update tiny, so only a measured rate proves convergence.
            double size = Update(gamma, y),
                rate = size / previous;
            if (iteration == 0)
                goal = Math.Max(Target, _reduction * size);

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

    public void Persist(Archive archive)
    {
        if (!(_hasJacobian = archive.Value(_hasJacobian)))
            return;
        _time = archive.Value(_time);
        archive.Values(_point);
        archive.AfterLoading(() => _hasJacobian = _linear.TryLinearize(_time, _point));
    }

    private bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _context.Run.Work++;
        (_time, _step) = (_context.Run.Window.Clamp(t), _context.Run.Step.Number);
        y[.._point.Length].CopyTo(_point);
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
        _term.Evaluate(t, y, _residual);
        _context.Vectors.Combine(1, b, -1, y, gamma, _residual, _residual);
        return _context.Reductions.AllFinite(_residual);
    }

    /// <summary>The size of the update, or NaN if there is none.</summary>
    private double Update(double gamma, Span<double> y)
    {
        _context.LinearReduction = _term.Is(OperatorTraits.Affine) ? 0 : 0.05;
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
