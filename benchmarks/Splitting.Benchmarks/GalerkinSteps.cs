using Splitting.Pde;

namespace Splitting.Benchmarks;

/// <summary>
/// A step of <see cref="StepDoubling"/> on nonlinear diffusion with a consistent mass. Each starts afresh, so all do
/// the same work, Jacobians and factorisations included.
/// </summary>
public class GalerkinSteps
{
    private Integrator _integrator = null!;
    private double[] _start = [];

    [Params(1_000, 10_000, 100_000, 1_000_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, Nodes));
        var term = new Galerkin(grid, species: 1, (_, _, u, ux, flux, source) =>
            (flux[0], source[0]) = ((1 + u[0]) * ux[0], u[0])
        );
        _start = grid.CreateState(p => 1 + 0.5 * double.CosPi(p.X));
        _integrator = new(new SplitProblem(term), new StepDoubling(), _start, 0, new() { Steps = 1, MaxThreads = 1 });
        Step();
    }

    [Benchmark]
    public void Step()
    {
        _integrator.Reset(0, _start);
        _integrator.AdvanceTo(1e-3);
    }
}
