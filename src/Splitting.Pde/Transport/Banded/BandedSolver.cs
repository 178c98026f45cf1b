using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>
/// Solves with <see cref="Bands"/> along every grid line, a tile of lines at a time. Factors stand while γ and the
/// matrix do.
/// </summary>
internal sealed class BandedSolver(LineRule rule, BandsCache cache, SolverContext context) : ILinearizedSolver
{
    private const int TileLines = 32;

    private readonly int _length = rule.Axis.PointCount,
        _stride = rule.Grid.Stride(rule.Direction),
        _points = rule.Grid.PointCount;
    private readonly double[][] _tiles =
    [
        .. Enumerable.Range(0, context.MaxThreads).Select(_ => new double[(rule.Axis.PointCount + 4) * TileLines]),
    ];
    private (int First, int Lanes, BandedPanel Panel)[] _groups = [];
    private double _time,
        _gamma = double.NaN;
    private bool _isWide;

    private int LinesInBlock => _stride > 1 ? _stride : _points / _length;

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        if (rule.MatrixDependsOnTime && t != _time)
            _gamma = double.NaN;
        _time = t;
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (gamma != _gamma && !TryFactor(gamma))
            return false;
        var job = new Job(this, b, x);
        context.Processor.For(ref job, _groups.Length * (b.Length / _points), 2.0 * b.Length);
        return true;
    }

    private bool TryFactor(double gamma)
    {
        Bands bands = cache.At(_time);
        if (_groups.Length == 0 || bands.IsWide != _isWide)
            Arrange(_isWide = bands.IsWide);
        context.Counters.Factorizations++;
        _gamma = double.NaN;
        foreach ((int first, int lanes, BandedPanel panel) in _groups)
        {
            for (int offset = -2; offset <= 2; offset++)
            {
                if (bands.Diagonal(offset).IsEmpty)
                    panel.Diagonal(offset).Clear();
                else
                    Gather(bands.Diagonal(offset)[first..], lanes, panel.Diagonal(offset));
            }
        }

        foreach ((int point, int offset, double weight) in bands.Wraps)
        {
            int line = point / (_stride * _length) * _stride + point % _stride,
                inBlock = line % LinesInBlock;
            (_, int lanes, BandedPanel panel) = _groups[
                line / LinesInBlock * Processor.ChunkCount(LinesInBlock, TileLines) + inBlock / TileLines
            ];
            panel.Diagonal(offset)[point / _stride % _length * lanes + inBlock % TileLines] += weight;
        }

        foreach ((_, _, BandedPanel panel) in _groups)
        {
            if (!panel.TryFactor(gamma, context.Processor))
                return false;
        }

        _gamma = gamma;
        return true;
    }

    private void Arrange(bool wide) =>
        _groups = [
            .. from block in Enumerable.Range(0, _points / _length / LinesInBlock)
            from tile in Enumerable.Range(0, Processor.ChunkCount(LinesInBlock, TileLines))
            let lanes = Math.Min(TileLines, LinesInBlock - tile * TileLines)
            let first = block * LinesInBlock * _length + tile * TileLines * (_stride > 1 ? 1 : _length)
            select (first, lanes, new BandedPanel(_length, lanes, rule.Axis.IsPeriodic, wide)),
        ];

    private void Gather(ReadOnlySpan<double> field, int lanes, Span<double> tile)
    {
        if (_stride == 1)
            Transpose.Copy(field, lanes, _length, tile);
        for (int i = 0; i < _length && _stride > 1; i++)
            field.Slice(i * _stride, lanes).CopyTo(tile[(i * lanes)..]);
    }

    private void Solve(int chunk, double[] tile, ReadOnlySpan<double> b, Span<double> x)
    {
        (int first, int lanes, BandedPanel panel) = _groups[chunk % _groups.Length];
        first += chunk / _groups.Length * _points;
        Span<double> rows = tile.AsSpan(panel.Origin, _length * lanes);
        tile.AsSpan(0, panel.Origin).Clear();
        Gather(b[first..], lanes, rows);
        panel.Solve(context.Processor, tile);
        if (_stride == 1)
            Transpose.Copy(rows, _length, lanes, x[first..]);
        for (int i = 0; i < _length && _stride > 1; i++)
            rows.Slice(i * lanes, lanes).CopyTo(x[(first + i * _stride)..]);
    }

    private readonly ref struct Job(BandedSolver solver, ReadOnlySpan<double> b, Span<double> x) : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _b = b;
        private readonly Span<double> _x = x;

        public void Run(int chunk, int worker) => solver.Solve(chunk, solver._tiles[worker], _b, _x);
    }
}
