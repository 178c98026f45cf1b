using System.Collections.Concurrent;
using Splitting.LinearAlgebra;
using Splitting.Pde.Cells;
using Splitting.Pde.Transport;

namespace Splitting.Pde.Coupling;

/// <summary>
/// Diffusion and a traced reaction as one system. Its inverse is direct on a line, and otherwise sweeps or multigrid.
/// </summary>
/// <remarks>The solvers take the equation divided by γ, as <c>(σ − J − A) x = r</c> with <c>σ = 1/γ</c>.</remarks>
internal sealed class ReactionDiffusion : ICoupledSystem
{
    private const int SweepsCheaperThanLine = 6;
    private const int SweepsCheaperThanTransform = 3;

    private static readonly ConcurrentDictionary<int, Kinetics> Inert = [];

    private readonly SpeciesDiffusion[] _species;
    private readonly SolverContext _context;
    private readonly Level _level;
    private readonly LineElimination? _line;
    private readonly Multigrid _multigrid;
    private readonly double[] _withData;
    private readonly Lazy<TransformSolver?> _transform;
    private IDirectInverse? _direct;
    private double[] _y = [];
    private double _t;
    private double _gamma = double.NaN;

    private ReactionDiffusion(SpeciesDiffusion[] species, CellLaw law, SolverContext context)
    {
        (_species, _context, _level) = (species, context, new Level(species, law, storesEntries: false, context.Processor));
        _line = context.Peers is null ? LineElimination.For(species, law, context.Processor) : null;
        _multigrid = new Multigrid(_level, mayCoarsen: context.Peers is null);
        _transform = new(() => context.Peers is null ? TransformSolver.For(_level) : null);
        _withData = new double[species.Any(s => s.HasBoundaryData) ? context.Dimension : 0];
        Radius = law.Graph.Pattern.Length > 0 ? double.PositiveInfinity : species.Max(s => s.Radius);
    }

    public bool IsExact => _line is not null;

    public double Radius { get; }

    public int Axes => _species[0].Stencils.Length;

    /// <summary>Takes out of the sum the diffusion along each axis of this grid, and the first traced reaction on it.</summary>
    public static ReactionDiffusion Take(List<ISplitOperator> summands, Diffusion first, SolverContext context)
    {
        summands.Remove(first);
        List<AxisStencil>[] stencils = Array.ConvertAll(first.Species, s => s.Stencils.ToList());
        foreach (Diffusion other in summands.OfType<Diffusion>().Where(other => other.Grid == first.Grid).ToList())
        {
            if (other.Species[0].Stencils.Any(a => stencils[0].Any(b => a.Setup.Direction == b.Setup.Direction)))
                continue;
            summands.Remove(other);
            for (int s = 0; s < stencils.Length; s++)
                stencils[s].AddRange(other.Species[s].Stencils);
        }

        SpeciesDiffusion[] species =
            stencils[0].Count == first.Species[0].Stencils.Length
                ? first.Species
                : Array.ConvertAll(stencils, list => new SpeciesDiffusion(
                    first.Grid,
                    [.. list.OrderBy(stencil => stencil.Setup.Direction)]
                ));
        Reaction reaction = summands.OfType<Reaction>().FirstOrDefault(candidate => candidate.Law?.Cells == first.Grid.PointCount)
            ?? new Reaction(first.Grid, Inert.GetOrAdd(species.Length, count => Kinetics.Define(count, (_, _, _) => { })));
        summands.Remove(reaction);
        return new(species, reaction.Law!, context);
    }

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        if (_y.Length == 0)
            _y = new double[y.Length];
        y.CopyTo(_y);
        (_t, _gamma) = (t, double.NaN);
        return true;
    }

    public void Multiply(ReadOnlySpan<double> x, Span<double> result) => _level.Multiply(new(_t, _y, shift: 0), x, result);

    public bool TryFactor(double gamma)
    {
        if (gamma == _gamma)
            return true;
        _gamma = TryPrepare(new(_t, _y, 1 / gamma), exactly: IsExact) ? gamma : double.NaN;
        return gamma == _gamma;
    }

    public bool TryPrecondition(Span<double> x)
    {
        if (_direct is null)
            _multigrid.Solve(new(_t, _y, 1 / _gamma), x, withRates: false, x);
        else
            _direct.Solve(x, 1 / _gamma, x);
        return true;
    }

    public bool TryUpdate(double t, double gamma, ReadOnlySpan<double> y, ReadOnlySpan<double> c, Span<double> x)
    {
        var at = new Linearization(t, y, 1 / gamma);
        _gamma = double.NaN;
        if (!TryPrepare(at, exactly: false))
            return false;
        if (_withData.Length > 0)
        {
            Array.Clear(_withData);
            for (int s = 0, n = _species[0].PointCount; s < _species.Length; s++)
                _species[s].AddBoundaryData(t, _withData.AsSpan(s * n, n));
            _context.Vectors.AddScaled(c, gamma, _withData, _withData);
            c = _withData;
        }

        if (_direct is null)
        {
            _multigrid.Solve(at, c, withRates: true, x);
            return true;
        }

        _level.Residual(at, c, x);
        _direct.Solve(x, 1, x);
        return true;
    }

    private bool TryPrepare(in Linearization at, bool exactly)
    {
        _context.Counters.Factorizations++;
        double sweeps = _multigrid.SweepsFor(at.Shift);
        _direct =
            _line is not null ? (exactly || sweeps > SweepsCheaperThanLine ? _line : null)
            : sweeps > SweepsCheaperThanTransform ? _transform.Value
            : null;
        if (_direct?.TryPrepare(at) == true)
            return true;
        _direct = null;
        _multigrid.Prepare(at);
        return !exactly && at.Shift > 0;
    }
}
