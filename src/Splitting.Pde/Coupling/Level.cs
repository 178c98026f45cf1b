using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Cells;
using Splitting.Pde.Transport;

namespace Splitting.Pde.Coupling;

/// <summary>
/// The passes over one grid that solve <c>(σ − J − A) x = b</c>. Each applies the stencil to a tile, and then the cells' kernel while
/// the tile is in cache. <see cref="LevelFormulas"/> says what they compute.
/// </summary>
internal sealed class Level
{
    private const int TilePoints = CellKernel.ChunkCells;

    // Tiles that lay a power of two apart would share the sets of the cache.
    private const int TilePitch = TilePoints + 40;

    private readonly bool _storesEntries;
    private readonly AlignedArray[] _tiles;
    private readonly CellKernel _sweep;

    // For each species the diagonal of −A at each point; or, where that hardly varies, only its greatest value.
    private readonly double[] _diagonal;
    private CellKernel? _entries,
        _residual,
        _start,
        _startWithRates,
        _defect;

    public Level(SpeciesDiffusion[] species, CellLaw law, bool storesEntries, Processor processor)
    {
        (Species, Law, _storesEntries, Processor) = (species, law, storesEntries, processor);
        int workers = Math.Min(processor.Threads, Processor.ChunkCount(law.Cells, TilePoints));
        _tiles = [.. Enumerable.Range(0, workers).Select(_ => new AlignedArray(species.Length * TilePitch))];
        IsUniform = species.All(s => s.Stencils.Sum(stencil => stencil.LeastDiagonal) >= 0.9 * s.Radius / 2);
        _diagonal = IsUniform ? Array.ConvertAll(species, s => s.Radius / 2) : [.. species.SelectMany(s => s.Diagonal())];
        GreatestDiagonal = species.Max(s => s.Radius) / 2;

        // The first short steps may need no sweep, but later ones should not have to allocate.
        _sweep = Kernel("Sweep", f => f.Sweep());
    }

    public SpeciesDiffusion[] Species { get; }

    public CellLaw Law { get; }

    public Processor Processor { get; }

    public double GreatestDiagonal { get; }

    private bool IsUniform { get; }

    public void Entries(in Linearization at, Span<double> entries) =>
        Run(_entries ??= Kernel("Entries", f => f.Entries()), at, 0, 0, at.Point, [], [], entries);

    /// <summary><c>σc + F</c>, without boundary data.</summary>
    public void Residual(in Linearization at, ReadOnlySpan<double> c, Span<double> result) =>
        Run(_residual ??= Kernel("Residual", f => f.Residual()), at, 0, at.Shift, c, [], at.Point, result);

    /// <summary>Sets b to <c>scale·c</c>, plus F if asked, and x to the first sweep. Either may replace c.</summary>
    public void Start(
        in Linearization at,
        double weight,
        double scale,
        ReadOnlySpan<double> c,
        bool withRates,
        Span<double> b,
        Span<double> x
    )
    {
        if (withRates)
            Run(_startWithRates ??= Kernel("StartWithRates", f => f.StartWithRates()), at, weight, scale, c, b, at.Point, x);
        else
            Run(_start ??= Kernel("Start", f => f.Start()), at, weight, scale, c, b, [], x);
    }

    public void Sweep(in Linearization at, double weight, ReadOnlySpan<double> b, ReadOnlySpan<double> x, Span<double> next) =>
        Run(_sweep, at, weight, 1, b, x, x, next);

    public void Defect(
        in Linearization at,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> x,
        Span<double> result,
        double scale = 1
    ) => Run(_defect ??= Kernel("Defect", f => f.Defect()), at, 0, scale, b, x, x, result);

    /// <summary><c>(J + A − σ) x</c>.</summary>
    public void Multiply(in Linearization at, ReadOnlySpan<double> x, Span<double> result) => Defect(at, x, x, result, scale: 0);

    private CellKernel Kernel(string name, Action<LevelFormulas> trace)
    {
        CellKernel kernel = Law.Kernel(
            $"Level {name}, entries: {_storesEntries}, uniform: {IsUniform}",
            builder => trace(new LevelFormulas(Law.Graph, builder, _storesEntries, IsUniform)),
            Processor
        );
        if (IsUniform)
            _diagonal.CopyTo(kernel.Scalars[4..]);
        return kernel;
    }

    [MethodImpl(Jit.Hot)]
    private void Run(
        CellKernel kernel,
        in Linearization at,
        double weight,
        double scale,
        ReadOnlySpan<double> right,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> diffusing,
        Span<double> result
    )
    {
        Span<double> scalars = kernel.Scalars;
        (scalars[0], scalars[1], scalars[2], scalars[3]) = (at.Time, at.Shift, weight, scale);
        var job = new Job(this, kernel, at.Point, right, current, diffusing, result);
        (int tiles, double each) = (
            Processor.ChunkCount(Law.Cells, TilePoints),
            kernel.Nanoseconds + Species.Length * Species[0].Nanoseconds
        );
        if (diffusing.IsEmpty || Species[0].Halo is not { } halo)
        {
            Processor.For(ref job, tiles, each);
            return;
        }

        // The tiles that touch neither outermost plane are done while the ghosts travel.
        int firstInner = Processor.ChunkCount(halo.Plane, TilePoints),
            inner = Math.Max((Law.Cells - halo.Plane) / TilePoints - firstInner, 0);
        Job inside = job with { FirstTile = firstInner },
            edges = job with { FirstTile = firstInner + inner, HasGhosts = true };
        halo.Begin(diffusing, reach: 1);
        Processor.For(ref inside, inner, each * inner / tiles);
        halo.End();
        Processor.For(ref edges, tiles - inner, each * (tiles - inner) / tiles);
    }

    private readonly ref struct Job(
        Level level,
        CellKernel kernel,
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> right,
        ReadOnlySpan<double> current,
        ReadOnlySpan<double> diffusing,
        Span<double> result
    ) : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _point = point,
            _right = right,
            _current = current,
            _diffusing = diffusing,
            _result = result;

        /// <summary>The tiles are counted from this one, round to those before it.</summary>
        public int FirstTile { get; init; }

        public bool HasGhosts { get; init; }

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            chunk = HasGhosts ? (chunk + FirstTile) % Processor.ChunkCount(level.Law.Cells, TilePoints) : chunk + FirstTile;
            (int n, int first, AlignedArray tile) = (level.Law.Cells, chunk * TilePoints, level._tiles[worker]);
            int count = Math.Min(TilePoints, n - first);
            for (int s = 0; s * n < _diffusing.Length; s++)
                level.Species[s].Apply(_diffusing.Slice(s * n, n), first, level.Processor, tile.Span.Slice(s * TilePitch, count));
            for (int s = 0; HasGhosts && s < level.Species.Length; s++)
                level.Species[s].AddGhosts(s, scale: 1, first, tile.Span.Slice(s * TilePitch, count));
            kernel.Run(
                worker,
                first,
                count,
                new(_point, n, first),
                new(_right, n, first),
                new(_current, n, first),
                new(tile, TilePitch),
                new(_result, n, first),
                new(level._diagonal, n, first)
            );
        }
    }
}
