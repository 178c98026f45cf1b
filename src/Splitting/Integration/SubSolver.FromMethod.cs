using Splitting.Integration;

namespace Splitting;

public sealed partial class SubSolver
{
    /// <summary>
    /// Any method as a sub-solver, with adaptive steps. On a <see cref="SplitOperator.Sum"/> the method splits the sum's
    /// terms, so splittings nest. A source from the outer method joins the last of them.
    /// </summary>
    public static SubSolver FromMethod(IMethod method)
    {
        ArgumentNullException.ThrowIfNull(method);
        return new($"FromMethod({method})", term => new NestedMethod(method, term, steps: null));
    }

    /// <summary>
    /// The same with a fixed number of equal steps in each sub-step. Their error is left to the outer method's control.
    /// </summary>
    public static SubSolver FromMethod(IMethod method, int steps)
    {
        ArgumentNullException.ThrowIfNull(method);
        Errors.RequireAtLeast(steps, 1, nameof(steps));
        return new(
            $"FromMethod({method}, {steps})",
            term => new NestedMethod(method, term, steps),
            term => new NestedMethod(method, term, steps).Order
        );
    }
}
