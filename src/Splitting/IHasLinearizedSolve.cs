namespace Splitting;

/// <summary>A term that solves with its own Jacobian. Other terms get an LU factorisation or GMRES.</summary>
public interface IHasLinearizedSolve : ISplitOperator
{
    /// <summary>Makes a solver for one run, which may ask for several.</summary>
    ILinearizedSolver CreateLinearizedSolver(SolverContext context);
}

/// <summary>Solves <c>(I − γJ) x = b</c> for one term in one run. Either call returns false to ask for a shorter step.</summary>
public interface ILinearizedSolver
{
    /// <summary>Fixes <c>J = F′(t, y)</c> for the solves that follow.</summary>
    bool TryLinearize(double t, ReadOnlySpan<double> y);

    /// <summary>
    /// Overwrites <paramref name="x"/>, which does not overlap <paramref name="b"/>. Calls often repeat
    /// <paramref name="gamma"/>, so a factorisation is worth keeping.
    /// </summary>
    bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x);
}
