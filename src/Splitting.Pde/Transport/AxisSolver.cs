using Splitting.Pde.Slabs;

namespace Splitting.Pde.Transport;

/// <summary>The direct solve of diffusion along one axis.</summary>
internal sealed class AxisSolver(SpeciesDiffusion[] species, SolverContext context) : ILinearizedSolver
{
    private readonly LineSolver _lines = new(Array.ConvertAll(species, s => s.Stencils[0]), context.Processor);

    public static ILinearizedSolver For(SpeciesDiffusion[] species, SolverContext context)
    {
        var local = new AxisSolver(species, context);
        return species[0].Halo is { } halo
            ? new CutLineSolver(local, Couple, halo, reach: 1, dependsOnTime: false, context)
            : local;

        void Couple(double t, double scale, Span<double> result)
        {
            for (int s = 0, n = species[0].PointCount; s < species.Length; s++)
                species[s].AddGhosts(s, scale, first: 0, result.Slice(s * n, n));
        }
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y) => true;

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (!_lines.IsFactoredFor(gamma))
        {
            context.Counters.Factorizations++;
            if (!_lines.TryFactor(gamma))
                return false;
        }

        _lines.Solve(b, x);
        return true;
    }
}
