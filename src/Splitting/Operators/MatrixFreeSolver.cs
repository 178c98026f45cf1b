using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>The linearised solve by GMRES on differences, for a Jacobian that is too full to store.</summary>
internal sealed class MatrixFreeSolver(Term term) : ILinearizedSolver, IShiftedSystem
{
    private readonly Differences _differences = new(term);
    private readonly Gmres _gmres = new(term.Context);

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _differences.MoveTo(t, y);
        _gmres.ScaleBy(y);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x) => _gmres.TrySolve(this, gamma, b, x);

    void IShiftedSystem.Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result)
    {
        _differences.Multiply(x, result);
        term.Context.Vectors.AddScaled(x, -gamma, result, result);
    }

    void IShiftedSystem.Precondition(Span<double> x)
    {
        // Nothing is known about the term that could serve as an approximate inverse.
    }
}
