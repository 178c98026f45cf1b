namespace Splitting;

/// <summary>A term that integrates itself. Other terms get a <see cref="SubSolver"/>.</summary>
public interface IHasFlow : ISplitOperator
{
    /// <summary>Makes a solver for one run.</summary>
    IFlowSolver CreateFlowSolver(SolverContext context);
}

/// <summary>Integrates <c>y′ = F(t, y) + source</c> for one term in one run.</summary>
public interface IFlowSolver
{
    /// <summary>Advances <paramref name="y"/> from <paramref name="t"/> to <c>t + h</c>.</summary>
    /// <param name="t">The time of <paramref name="y"/>.</param>
    /// <param name="h">The step, which is negative in a backward run.</param>
    /// <param name="y">The state. It may be left in any condition on failure.</param>
    /// <param name="source">A constant vector to add to the right-hand side; empty if there is none.</param>
    /// <returns>False to ask for a shorter step.</returns>
    bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source);

    /// <summary>Forgets what earlier calls taught, such as step sizes.</summary>
    void Reset() { }
}
