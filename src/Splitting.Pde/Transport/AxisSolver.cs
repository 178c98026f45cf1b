namespace Splitting.Pde.Transport;

/// <summary>The direct solve of diffusion along one axis.</summary>
internal sealed class AxisSolver(SpeciesDiffusion[] species, SolverContext context) : ILinearizedSolver
{
    private readonly LineSolver _lines = new(Array.ConvertAll(species, s => s.Stencils[0]), context.Processor);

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
