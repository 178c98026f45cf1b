using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>
/// Solves <c>(I − γA) x = b</c> along every grid line of one axis, for all species, a group of lines at a time.
/// </summary>
/// <remarks>
/// Lines along y and z already lie side by side in memory. Lines along x are turned into a tile first; on a
/// one-dimensional grid the species are the lines.
/// </remarks>
internal sealed class LineSolver
{
    private const int TileLines = 16,
        PanelLines = 64;
    private const double NanosecondsEach = 1.5;

    private readonly Processor _processor;
    private readonly int _length,
        _stride,
        _dimension;
    private readonly Group[] _groups;
    private readonly TridiagonalPanel[] _panels;
    private readonly double[][] _tiles;
    private double _gamma = double.NaN;

    /// <param name="stencils">The stencil of each species along the axis.</param>
    /// <param name="processor">The run's share of the machine.</param>
    public LineSolver(AxisStencil[] stencils, Processor processor)
    {
        int points = stencils[0].Setup.Grid.PointCount;
        (_processor, _length, _stride, _dimension) = (
            processor,
            stencils[0].Length,
            stencils[0].Stride,
            points * stencils.Length
        );
        TridiagonalPanel?[] shared = Array.ConvertAll(stencils, s =>
            s.IsField ? null : new TridiagonalPanel(s.Lower, s.Upper, coefficientLanes: 1, s.IsPeriodic)
        );

        // Lines of one block may share a group.
        int block =
            _stride > 1 ? _stride * _length
            : points > _length ? points
            : _dimension;
        int linesInBlock = block / _length,
            most = _stride > 1 ? PanelLines : TileLines,
            apart = _stride > 1 ? 1 : _length;
        List<Group> groups = [];
        for (int start = 0; start < _dimension; start += block)
        {
            for (int line = 0; line < linesInBlock; line += most)
            {
                int first = start + line * apart,
                    lanes = Math.Min(most, linesInBlock - line);
                bool oneSpecies = first / points == (first + (lanes - 1) * apart) / points;
                groups.Add(
                    new Group(first, lanes, (oneSpecies ? shared[first / points] : null) ?? Pack(stencils, first, lanes, apart))
                );
            }
        }

        (_groups, _panels) = ([.. groups], [.. groups.Select(group => group.Panel).Distinct()]);
        int tile = _stride > 1 ? 0 : _length * Math.Min(TileLines, linesInBlock);
        _tiles = [.. Enumerable.Range(0, Math.Min(processor.Threads, groups.Count)).Select(_ => new double[tile])];
    }

    /// <summary>True if <see cref="Solve"/> has the factors for this γ.</summary>
    public bool IsFactoredFor(double gamma) => gamma == _gamma;

    public bool TryFactor(double gamma)
    {
        _gamma = double.NaN;
        foreach (TridiagonalPanel panel in _panels)
        {
            if (!panel.TryFactor(gamma, _processor))
                return false;
        }

        _gamma = gamma;
        return true;
    }

    /// <summary><paramref name="x"/> may be <paramref name="b"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        var job = new Job(this, b, x);
        _processor.For(ref job, _groups.Length, _dimension * NanosecondsEach);
    }

    private TridiagonalPanel Pack(AxisStencil[] stencils, int first, int lanes, int apart)
    {
        int points = _dimension / stencils.Length;
        double[] lower = new double[_length * lanes],
            upper = new double[_length * lanes];
        for (int k = 0; k < lower.Length; k++)
        {
            int i = k / lanes,
                component = first + k % lanes * apart + i * _stride;
            AxisStencil stencil = stencils[component / points];
            int at = stencil.IsField ? component % points : i;
            (lower[k], upper[k]) = (stencil.Lower[at], stencil.Upper[at]);
        }

        return new TridiagonalPanel(lower, upper, lanes, stencils[0].IsPeriodic);
    }

    private readonly record struct Group(int First, int Lanes, TridiagonalPanel Panel);

    private readonly ref struct Job(LineSolver solver, ReadOnlySpan<double> b, Span<double> x) : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _b = b;
        private readonly Span<double> _x = x;

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            (int first, int lanes, TridiagonalPanel panel) = solver._groups[chunk];
            if (solver._stride > 1 || lanes == 1)
            {
                panel.Solve(_b[first..], solver._stride, lanes, solver._processor, _x[first..]);
                return;
            }

            double[] tile = solver._tiles[worker];
            Transpose.Copy(_b[first..], lanes, solver._length, tile);
            panel.Solve(tile, lanes, lanes, solver._processor, tile);
            Transpose.Copy(tile, solver._length, lanes, _x[first..]);
        }
    }
}
