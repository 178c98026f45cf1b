using Splitting.LinearAlgebra;

namespace Splitting.Pde.Transport;

/// <summary>Solves <c>(I − γA) x = b</c>: directly along one axis, and by GMRES on a product of line solves for several.</summary>
internal sealed class DiffusionSolver(SpeciesDiffusion[] species, SolverContext context) : ILinearizedSolver, IShiftedSystem
{
    private readonly LineSolver[] _lines =
        [.. species[0].Stencils.Select((_, k) => new LineSolver(Array.ConvertAll(species, s => s.Stencils[k]), context.Processor))];

    private readonly Gmres? _gmres = species[0].Stencils.Length > 1 ? new Gmres(context) : null;
    private readonly double _radius = species.SelectMany(s => s.Stencils).Max(stencil => stencil.Radius);

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        _gmres?.ScaleBy(y);
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        double lineGamma = _gmres is null ? gamma : PreconditionerGamma(gamma);
        foreach (LineSolver lines in _lines)
        {
            if (lines.IsFactoredFor(lineGamma)) continue;
            context.Counters.Factorizations++;
            if (!lines.TryFactor(lineGamma)) return false;
        }

        if (_gmres is not null) return _gmres.TrySolve(this, gamma, b, x);
        _lines[0].Solve(b, x);
        return true;
    }

    void IShiftedSystem.Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int s = 0, n = species[0].PointCount; s < species.Length; s++)
            species[s].Apply(x.Slice(s * n, n), context.Processor, result.Slice(s * n, n));
        context.Vectors.AddScaled(x, -gamma, result, result);
    }

    void IShiftedSystem.Precondition(Span<double> x)
    {
        foreach (LineSolver lines in _lines) lines.Solve(x, x);
    }

    // With γ itself the product would far exceed the matrix on rough modes, and hide their error from GMRES. This value
    // makes the two agree on the roughest mode, so the preconditioned residual never understates the error.
    private double PreconditionerGamma(double gamma) =>
        gamma * _radius > 1e-6 ? (Math.Pow(1 + _lines.Length * gamma * _radius, 1.0 / _lines.Length) - 1) / _radius : gamma;
}
