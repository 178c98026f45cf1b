using Splitting.Kernels;
using Splitting.LinearAlgebra;

namespace Splitting.Pde.Slabs;

/// <summary>Adds <c>scale</c> times what a linear term takes from the halo's ghosts, at a time, to each species.</summary>
internal delegate void GhostCoupling(double t, double scale, Span<double> result);

/// <summary>The exact solve along lines that run through all the slabs, by partitioning.</summary>
/// <remarks>
/// With M the slab's own matrix and C its coupling to the ghosts g, <c>x = M⁻¹(b + γCg)</c>. On the slabs' edge planes that is a small
/// system for each line. The lines are dealt out among the ranks, which solve those systems and send the ghosts back.
/// </remarks>
internal sealed class CutLineSolver : ILinearizedSolver
{
    private readonly ILinearizedSolver _local;
    private readonly GhostCoupling _couple;
    private readonly SolverContext _context;
    private readonly Halo _halo;
    private readonly bool _dependsOnTime;

    // A line has so many edge points in each slab, and as many ghosts. Each rank solves for so many lines.
    private readonly int _edges,
        _share,
        _species,
        _ranks;
    private readonly double[] _right,
        _mine,
        _theirs,
        _unknowns,
        _scratch;
    private readonly SparseRows _reduced;
    private readonly IShiftedFactors _factors;
    private double _time,
        _gamma = double.NaN;

    public CutLineSolver(
        ILinearizedSolver local,
        GhostCoupling couple,
        Halo halo,
        int reach,
        bool dependsOnTime,
        SolverContext context
    )
    {
        (_local, _couple, _halo, _dependsOnTime, _context) = (local, couple, halo, dependsOnTime, context);
        (_edges, _species, _ranks) = (2 * reach, context.Dimension / (halo.Plane * halo.Cut.Length), halo.Cut.Ranks.Count);
        _share = Processor.ChunkCount(_species * halo.Plane, _ranks);
        int size = Sizes.Of(_share * _edges, _ranks);
        (_right, _mine, _theirs, _unknowns, _scratch) = (
            new double[context.Dimension],
            new double[size],
            new double[size],
            new double[size],
            new double[size]
        );
        _reduced = SparseRows.WithPattern(
            size,
            from row in Enumerable.Range(0, size)
            from ghost in Enumerable.Range(0, _edges)
            let column = Source(row / _edges / _ranks, row / _edges % _ranks, ghost)
            where column >= 0
            select (row, column)
        );
        _factors = IShiftedFactors.For(_reduced);
    }

    private int Reach => _edges / 2;

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        (_gamma, _time) = (_dependsOnTime && t != _time ? double.NaN : _gamma, t);
        return _local.TryLinearize(t, y);
    }

    // A rank that fails goes on with the messages, since the others cannot know of it yet.
    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        _halo.Prepare(_species, Reach);
        if (gamma != _gamma)
            _gamma = _context.Any(!TryFactor(gamma, x)) ? double.NaN : gamma;
        if (double.IsNaN(_gamma))
            return false;
        bool solved = _local.TrySolve(gamma, b, x);
        DealEdges(x);
        for (int at = 0; at < _theirs.Length; at++)
            _unknowns[Unknown(at)] = _theirs[at];
        _factors.SolveInPlace(_unknowns, _scratch);
        for (int at = 0; at < _theirs.Length; at++)
            _theirs[at] = Source(at / _edges % _share, at / _edges / _share, at % _edges) is >= 0 and int source
                ? _unknowns[source]
                : 0;
        _halo.Cut.Ranks.AllToAll(_theirs, _mine);
        for (int ghost = 0; ghost < _edges; ghost++)
        {
            for (int s = 0; s < _species; s++)
            {
                Span<double> plane = GhostPlane(s, ghost);
                for (int p = 0; p < plane.Length; p++)
                    plane[p] = _mine[(s * plane.Length + p) * _edges + ghost];
            }
        }

        b.CopyTo(_right);
        _couple(_time, gamma, _right);
        return _local.TrySolve(gamma, _right, x) && solved;
    }

    // Each ghost plane in turn is 1, which gives its column for all the lines at once.
    private bool TryFactor(double gamma, Span<double> response)
    {
        bool solved = true;
        Array.Clear(_reduced.Values);
        for (int ghost = 0; ghost < _edges; ghost++)
        {
            for (int k = 0; k < _species * _edges; k++)
                GhostPlane(k / _edges, k % _edges).Fill(k % _edges == ghost ? 1 : 0);
            Array.Clear(_right);
            _couple(_time, gamma, _right);
            solved &= _local.TrySolve(gamma, _right, response);
            DealEdges(response);
            for (int at = 0; at < _theirs.Length; at++)
            {
                if (Source(at / _edges % _share, at / _edges / _share, ghost) is >= 0 and int column)
                    _reduced.Values[_reduced.PositionOf(Unknown(at), column)] += _theirs[at];
            }
        }

        return _factors.TryFactor(_reduced, shift: 1, gamma: 1) && solved;
    }

    /// <summary>Sends each line's edge values to the rank that solves for it.</summary>
    private void DealEdges(ReadOnlySpan<double> x)
    {
        (int plane, int length) = (_halo.Plane, _halo.Cut.Length);
        Array.Clear(_mine);
        for (int k = 0; k < _species * _edges; k++)
        {
            (int s, int edge) = Math.DivRem(k, _edges);
            ReadOnlySpan<double> values = x.Slice((s * length + (edge < Reach ? edge : length - _edges + edge)) * plane, plane);
            for (int p = 0; p < plane; p++)
                _mine[(s * plane + p) * _edges + edge] = values[p];
        }

        _halo.Cut.Ranks.AllToAll(_mine, _theirs);
    }

    private Span<double> GhostPlane(int species, int ghost) =>
        _halo.Ghosts(upper: ghost >= Reach, species) is { IsEmpty: false } planes
            ? planes.Slice(ghost % Reach * _halo.Plane, _halo.Plane)
            : [];

    /// <summary>Messages are ordered by rank, line and edge, and the unknowns by line, rank and edge.</summary>
    private int Unknown(int at) => (at / _edges % _share * _ranks + at / _edges / _share) * _edges + at % _edges;

    /// <summary>The unknown that a ghost of a slab stands for; −1 at a wall.</summary>
    private int Source(int line, int rank, int ghost) =>
        _halo.Cut.Neighbour(rank, ghost < Reach ? -1 : 1) is >= 0 and int other
            ? (line * _ranks + other) * _edges + (ghost + Reach) % _edges
            : -1;
}
