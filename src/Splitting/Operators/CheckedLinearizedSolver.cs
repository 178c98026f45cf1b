namespace Splitting.Operators;

/// <summary>A solver that never reports success with numbers that are not finite, and so needs no pass to check that.</summary>
internal interface IFiniteSolver : ILinearizedSolver;

/// <summary>Wraps every linearised solver, to count its calls, keep it inside the step and record its failures.</summary>
internal sealed class CheckedLinearizedSolver(ILinearizedSolver inner, SolverContext context) : ILinearizedSolver
{
    private double _time = double.NaN;

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        context.Counters.Jacobians++;
        _time = context.Agree(inner.TryLinearize(context.Run.Window.Clamp(t), y)) ? t : double.NaN;
        return !double.IsNaN(_time) || context.Fail(FailureKind.SolveFailed, t);
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (double.IsNaN(_time))
            throw new InvalidOperationException("There is no Jacobian to solve with; call TryLinearize first.");
        context.Counters.LinearSolves++;
        if (gamma == 0)
            b.CopyTo(x);
        if (
            gamma == 0
                ? context.Reductions.AllFinite(x)
                : context.Agree(inner.TrySolve(gamma, b, x)) && (inner is IFiniteSolver || context.Reductions.AllFinite(x))
        )
            return true;
        return context.CheckFinite(_time, b) && context.Fail(FailureKind.SolveFailed, _time);
    }
}
