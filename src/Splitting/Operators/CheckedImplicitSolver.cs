namespace Splitting.Operators;

/// <summary>Wraps every implicit solver, to count its calls, keep it inside the step and record its failures.</summary>
internal sealed class CheckedImplicitSolver(IImplicitSolver inner, SolverContext context) : IImplicitSolver
{
    public bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y)
    {
        context.Counters.ImplicitSolves++;
        return context.Outcome(inner.TrySolve(context.Run.Window.Clamp(t), gamma, b, y), FailureKind.SolveFailed, t, y);
    }

    public void Reset() => inner.Reset();
}
