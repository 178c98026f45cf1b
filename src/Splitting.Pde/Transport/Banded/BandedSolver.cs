using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Operators;

namespace Splitting.Pde.Transport;

/// <summary>
/// Solves with <see cref="Bands"/> along every grid line, a tile of lines at a time. Factors stand while γ and the
/// matrix do.
/// </summary>
internal sealed class BandedSolver : IFiniteSolver
{
    private readonly LineRule _rule;
    private readonly BandsCache _cache;
    private readonly SolverContext _context;
    private readonly int _length,
        _stride,
        _points,
        _tileLines;
    private readonly AlignedArray[] _tiles;
    private readonly Group[] _groups;

    // The factors of one line, if they serve all.
    private readonly Group? _shared;
    private double _time,
        _gamma = double.NaN;
    private bool _isFinite;

    public BandedSolver(LineRule rule, BandsCache cache, SolverContext context)
    {
        (_rule, _cache, _context) = (rule, cache, context);
        (_length, _stride, _points) = (rule.Axis.PointCount, rule.Grid.Stride(rule.Direction), rule.Grid.PointCount);
        if (rule.IsSameOnAllLines && !rule.Axis.IsPeriodic && _points > _length)
            _shared = new(0, 1, 1, new BandedPanel(_length, 1, periodic: false, rule.IsWide));
        _tileLines = IsInPlace ? 128 : 32;
        _groups = new Group[_points / _length / LinesInBlock * TilesInBlock];
        for (int g = 0; g < _groups.Length; g++)
        {
            (int block, int tile) = Math.DivRem(g, TilesInBlock);
            int lines = Math.Min(_tileLines, LinesInBlock - tile * _tileLines),
                width = context.Processor.Width;

            // Idle lanes fill up the last vector of a row, or each load would straddle two earlier stores.
            int lanes = lines < 3 ? lines : Processor.ChunkCount(lines, width) * width;
            int first = block * LinesInBlock * _length + tile * _tileLines * (_stride > 1 ? 1 : _length);
            _groups[g] = new(first, lines, lanes, _shared?.Panel ?? new(_length, lanes, rule.Axis.IsPeriodic, rule.IsWide));
        }

        _tiles = new AlignedArray[context.MaxThreads];
        for (int worker = 0; worker < _tiles.Length; worker++)
            _tiles[worker] = new(IsInPlace ? 0 : (_length + 4) * _groups[0].Lanes);
    }

    private bool IsInPlace => _shared is not null && _stride > 1;

    private int LinesInBlock => _stride > 1 ? _stride : _points / _length;

    private int TilesInBlock => Processor.ChunkCount(LinesInBlock, _tileLines);

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        if (_rule.MatrixDependsOnTime && t != _time)
            _gamma = double.NaN;
        _time = t;
        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        if (gamma != _gamma && !TryFactor(gamma))
            return false;
        _isFinite = true;
        var job = new Job(this, b, x);
        _context.Processor.For(ref job, _groups.Length * (b.Length / _points), b.Length);
        return _isFinite;
    }

    private bool TryFactor(double gamma)
    {
        Bands bands = _cache.At(_time);
        ReadOnlySpan<Group> factored = _shared is null ? _groups : new ReadOnlySpan<Group>(in _shared);
        _context.Counters.Factorizations++;
        _gamma = double.NaN;
        foreach (Group group in factored)
        {
            for (int offset = -2; offset <= 2; offset++)
                Fill(group, bands.Diagonal(offset), bands.IsShared, group.Panel.Diagonal(offset));
        }

        foreach ((int point, _, int offset, double weight) in bands.Extras)
        {
            (int block, int line) = Math.DivRem(point / (_stride * _length) * _stride + point % _stride, LinesInBlock);
            Group group = _shared ?? _groups[block * TilesInBlock + line / _tileLines];
            if (_shared is null || block + line == 0)
                group.Panel.Diagonal(offset)[point / _stride % _length * group.Lanes + line % _tileLines] += weight;
        }

        foreach (Group group in factored)
        {
            if (!group.Panel.TryFactor(gamma, _context.Processor))
                return false;
        }

        _gamma = gamma;
        return true;
    }

    private void Fill(Group group, ReadOnlySpan<double> diagonal, bool isShared, Span<double> rows)
    {
        rows.Clear();
        if (group.Lanes == 1 && isShared)
            diagonal.CopyTo(rows);
        else if (!isShared && !diagonal.IsEmpty)
            Gather(group, diagonal[group.First..], rows);
        for (int i = 0; i < diagonal.Length && isShared && group.Lanes > 1; i++)
            rows.Slice(i * group.Lanes, group.Lines).Fill(diagonal[i]);
    }

    private void Gather(Group group, ReadOnlySpan<double> field, Span<double> rows)
    {
        if (_stride == 1)
            Transpose.Copy(field, _length, group.Lines, _length, rows, group.Lanes);
        else
            Transpose.CopyRows(field, _stride, _length, group.Lines, rows, group.Lanes);
    }

    [MethodImpl(Jit.Hot)]
    private void Solve(int chunk, Span<double> tile, ReadOnlySpan<double> b, Span<double> x)
    {
        Group group = _groups[chunk % _groups.Length];
        int first = group.First + chunk / _groups.Length * _points;
        Span<double> rows = IsInPlace ? x[first..] : tile[(2 * group.Lanes)..];
        if (!IsInPlace)
        {
            tile[..(2 * group.Lanes)].Clear();
            Gather(group, b[first..], rows);
        }

        SharedSweeps sweeps = IsInPlace
            ? new(group.Panel, b[first..], _stride, group.Lines, rows)
            : new(group.Panel, rows, group.Lanes, group.Lanes, rows);
        if (_shared is null)
            group.Panel.Solve(_context.Processor, tile);
        else
            _context.Processor.Run(ref sweeps);

        // The sweeps carry any number that is not finite into the first point of its line.
        foreach (double value in rows[..group.Lines])
        {
            if (!double.IsFinite(value))
                _isFinite = false;
        }

        if (_stride == 1)
            Transpose.Copy(rows, group.Lanes, _length, group.Lines, x[first..], _length);
        else if (!IsInPlace)
            Transpose.CopyRows(rows, group.Lanes, _length, group.Lines, x[first..], _stride);
    }

    /// <summary>Neighbouring lines, and their factors.</summary>
    private sealed record Group(int First, int Lines, int Lanes, BandedPanel Panel);

    private readonly ref struct Job(BandedSolver solver, ReadOnlySpan<double> b, Span<double> x) : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _b = b;
        private readonly Span<double> _x = x;

        public void Run(int chunk, int worker) => solver.Solve(chunk, solver._tiles[worker], _b, _x);
    }
}
