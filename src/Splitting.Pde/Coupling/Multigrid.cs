using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Tracing;
using Splitting.Pde.Transport;

namespace Splitting.Pde.Coupling;

/// <summary>
/// An inverse of <c>σ − J − A</c> that is right to a few percent: Jacobi sweeps on the cells' blocks with Chebyshev's weights, and
/// if diffusion is too stiff for a few of those, a V-cycle with the same on a coarser grid.
/// </summary>
/// <remarks>Each coarser grid is made when a step first needs it. Its J is the average of the finer one's. Slabs are not coarsened, but swept more.</remarks>
internal sealed class Multigrid(Level level, bool mayCoarsen = true)
{
    // A multistep method's prediction magnifies what a solve leaves of a rough mode up to 63 times.
    private const double Target = 0.02;
    private const int MostSweeps = 8;
    private const int MostSweepsOnASlab = 512;
    private const int Before = 2;
    private const int After = 3;

    private readonly AlignedArray _right = new(level.Law.Cells * level.Law.Species);
    private readonly AlignedArray _other = new(level.Law.Cells * level.Law.Species);
    private readonly double[] _weights = new double[mayCoarsen ? MostSweeps : MostSweepsOnASlab];
    private Coarse? _coarse;
    private AlignedArray _entries = new(0);
    private int _sweeps;
    private bool _cycles;

    /// <summary>The sweeps that would do without a coarser grid.</summary>
    public double SweepsFor(double shift) => Math.Ceiling(Math.Acosh(1 / Target) / Math.Acosh(1 / Spread(shift)));

    /// <param name="at">The matrix.</param>
    /// <param name="hasEntries">True if its point is already the entries of J.</param>
    [MethodImpl(Jit.Hot)]
    public void Prepare(in Linearization at, bool hasEntries = false)
    {
        (double spread, double needed) = (Spread(at.Shift), SweepsFor(at.Shift));
        _cycles = mayCoarsen && needed > MostSweeps && level.Law.Cells > 1;
        _sweeps = _cycles ? Before + After : (int)Math.Clamp(needed, 1, _weights.Length);
        if (!_cycles)
        {
            Weigh(1 - spread, 1 + spread);
            return;
        }

        // The sweeps need only damp the modes that the coarser grid cannot hold.
        _coarse ??= new Coarse(level);
        Weigh(1 - spread * (1 - _coarse.Transfer.RoughShare), 1 + spread);
        if (!hasEntries && _coarse.Entries.Length > 0)
        {
            if (_entries.Length == 0)
                _entries = new(Sizes.Of(level.Law.Graph.VaryingEntries, level.Law.Cells));
            level.Entries(at, _entries);
        }

        _coarse.Transfer.Average(hasEntries ? at.Point : _entries, _coarse.Entries);
        _coarse.Solver.Prepare(new(at.Time, _coarse.Entries, at.Shift), hasEntries: true);
    }

    /// <summary>Solves for <c>σc</c>, plus F at the state if asked. x may replace c.</summary>
    public void Solve(in Linearization at, ReadOnlySpan<double> c, bool withRates, Span<double> x) =>
        Solve(at, at.Shift, c, withRates, x);

    [MethodImpl(Jit.Hot)]
    private void Solve(in Linearization at, double scale, ReadOnlySpan<double> c, bool withRates, Span<double> x)
    {
        // The sweeps alternate between two arrays and end in x.
        Span<double> current = _sweeps % 2 == 1 ? x : _other;
        Span<double> spare = _sweeps % 2 == 1 ? _other : x;
        level.Start(at, _weights[0], scale, c, withRates, _right, current);
        for (int k = 1; k < _sweeps; k++)
        {
            if (_cycles && k == Before)
            {
                level.Defect(at, _right, current, spare);
                _coarse!.Transfer.Restrict(spare, _coarse.X);
                _coarse.Solver.Solve(new(at.Time, _coarse.Entries, at.Shift), scale: 1, _coarse.X, withRates: false, _coarse.X);
                _coarse.Transfer.AddInterpolated(_coarse.X, current);
            }

            level.Sweep(at, _weights[k], _right, current, spare);
            Span<double> swept = spare;
            spare = current;
            current = swept;
        }
    }

    // The eigenvalues of the Jacobi-preconditioned matrix lie within this of 1, unless the reaction makes a mode grow.
    private double Spread(double shift) => level.GreatestDiagonal / (Math.Abs(shift) + level.GreatestDiagonal);

    // One over the roots of the Chebyshev polynomial on an interval.
    private void Weigh(double least, double greatest)
    {
        double[] roots = ChebyshevRoots.Of(_sweeps);
        for (int k = 0; k < roots.Length; k++)
            _weights[k] = 2 / (greatest + least + (greatest - least) * roots[k]);
    }

    private sealed class Coarse
    {
        public Coarse(Level fine)
        {
            Transfer = new GridTransfer(fine.Species, fine.Processor);
            SpeciesDiffusion[] species = Transfer.Coarse;
            int points = species[0].PointCount;

            // The entries stand in for the parameters, which the coarse kernels have but never read.
            var unused = new CellParameters([.. fine.Law.Parameters.Values.Select(_ => new double[1])]);
            Solver = new(
                new Level(species, fine.Law with { Cells = points, Parameters = unused }, storesEntries: true, fine.Processor)
            );
            (Entries, X) = (new(Sizes.Of(fine.Law.Graph.VaryingEntries, points)), new(species.Length * points));
        }

        public GridTransfer Transfer { get; }

        public Multigrid Solver { get; }

        public AlignedArray Entries { get; }

        public AlignedArray X { get; }
    }
}
