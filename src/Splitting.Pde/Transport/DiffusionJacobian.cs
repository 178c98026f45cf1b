using Splitting.LinearAlgebra;

namespace Splitting.Pde.Transport;

/// <summary>
/// Diffusion's matrix A, with line solves for <c>I − γA</c>. They are exact along one axis, and a preconditioner for
/// several.
/// </summary>
internal sealed class DiffusionJacobian(SpeciesDiffusion[] species, SolverContext context) : IJacobianAction, ILinearizedSolver
{
    private readonly LineSolver[] _lines =
    [
        .. species[0].Stencils.Select((_, k) => new LineSolver(Array.ConvertAll(species, s => s.Stencils[k]), context.Processor)),
    ];

    public double Radius { get; } = species.SelectMany(s => s.Stencils).Max(stencil => stencil.Radius);

    public int Axes => _lines.Length;

    public void Linearize(double t, ReadOnlySpan<double> y)
    {
        // The matrix is the same everywhere.
    }

    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int s = 0, n = species[0].PointCount; s < species.Length; s++)
            species[s].Apply(x.Slice(s * n, n), context.Processor, result.Slice(s * n, n));
    }

    public bool TryFactor(double gamma)
    {
        // With γ itself a product of several axes would far exceed the matrix on rough modes, and hide their error from
        // GMRES. This value makes the two agree on the roughest mode, so the product never understates an error.
        if (Axes > 1 && gamma * Radius > 1e-6)
            gamma = (Math.Pow(1 + Axes * gamma * Radius, 1.0 / Axes) - 1) / Radius;
        foreach (LineSolver lines in _lines)
        {
            if (lines.IsFactoredFor(gamma))
                continue;
            context.Counters.Factorizations++;
            if (!lines.TryFactor(gamma))
                return false;
        }

        return true;
    }

    public void Precondition(Span<double> x)
    {
        foreach (LineSolver lines in _lines)
            lines.Solve(x, x);
    }

    /// <summary>A solver for this term alone.</summary>
    public ILinearizedSolver Solver() => Axes == 1 ? this : new ProductSolver([this], context);

    bool ILinearizedSolver.TryLinearize(double t, ReadOnlySpan<double> y) => true;

    bool ILinearizedSolver.TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (!TryFactor(gamma))
            return false;
        _lines[0].Solve(b, x);
        return true;
    }
}
