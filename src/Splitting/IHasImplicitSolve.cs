namespace Splitting;

/// <summary>A term that solves its own implicit equations. Other terms get Newton's method.</summary>
public interface IHasImplicitSolve : ISplitOperator
{
    /// <summary>Makes a solver for one run.</summary>
    IImplicitSolver CreateImplicitSolver(SolverContext context);
}

/// <summary>Solves <c>y − γ F(t, y) = b</c> for one term in one run.</summary>
public interface IImplicitSolver
{
    /// <summary>Replaces the guess in <paramref name="y"/> by the solution. Returns false to ask for a shorter step.</summary>
    bool TrySolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y);

    /// <summary>Forgets what earlier calls taught, such as an old Jacobian.</summary>
    void Reset() { }
}
