using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.LinearAlgebra;
using Splitting.Pde.Cells;
using Splitting.Pde.Tracing;
using Splitting.Pde.Transport;
using static Splitting.Pde.Coupling.LineFormulas;

namespace Splitting.Pde.Coupling;

/// <summary>
/// The direct solve of <c>σ − J − A</c> on a line. The line is cut into one piece for each SIMD lane, and the pieces are eliminated
/// side by side. Their last points, the joints, then form a small banded system.
/// </summary>
/// <remarks>Arrays are folded: the i-th points of all pieces lie together. The last piece is padded with points that couple to nothing.</remarks>
internal sealed class LineElimination : IDirectInverse
{
    // The blocks are dense, so the work grows with the cube of this.
    private const int MostSpecies = 5;

    private readonly KernelRunner _factor,
        _forward,
        _backward;
    private readonly int _species,
        _points,
        _lanes,
        _length;
    private readonly CellParameters _parameters;
    private readonly double[] _scalars;
    private readonly AlignedArray _padded,
        _y,
        _coefficients;

    // These two start with a point before the first.
    private readonly AlignedArray _factors,
        _z;

    // Rows of lanes: K or f over the points before the joints, the same with the joints, which is not wanted, and X.
    private readonly AlignedArray _sums,
        _unwanted,
        _starts;
    private readonly BandLu _joints;
    private readonly double[] _jointValues;

    private LineElimination(SpeciesDiffusion[] species, CellLaw law, KernelRunner[] runners)
    {
        (_factor, _forward, _backward, _species, _points, _lanes) = (
            runners[0],
            runners[1],
            runners[2],
            law.Species,
            law.Cells,
            runners[0].Lanes
        );
        _length = Processor.ChunkCount(_points, _lanes);
        _padded = new AlignedArray(_length * _lanes);
        _parameters = new([.. law.Parameters.Values.Select(values => values.Length == 1 ? values : Folded(values))]);
        (_scalars, _y, _z) = (
            [.. _parameters.Uniform, 0, 0],
            new AlignedArray(_species * _padded.Length),
            new AlignedArray(_species * Pitch)
        );
        (_sums, _unwanted, _starts) = (
            new AlignedArray(Block * _lanes),
            new AlignedArray(Block * _lanes),
            new AlignedArray(_species * _lanes)
        );
        (_joints, _jointValues) = (new BandLu(_species * _lanes, 2 * _species - 1), new double[_species * _lanes]);
        (_factors, _coefficients) = (
            new AlignedArray(Sizes.Of(FactorKinds * Block, Pitch)),
            new AlignedArray(Sizes.Of(CoefficientKinds, _y.Length))
        );
        for (int s = 0; s < _species; s++)
        {
            _factors.Span.Slice(FactorAt(-1, W, s, s), _lanes).Fill(1);
            _factors.Span.Slice(FactorAt(-1, H, s, s), _lanes).Fill(1);
            SetCoefficients(s, species[s].Stencils[0]);
        }
    }

    private int Block => _species * _species;

    private int Pitch => _padded.Length + _lanes;

    /// <summary>Null unless the grid is an open line, long enough to repay compiling, with a few species.</summary>
    public static LineElimination? For(SpeciesDiffusion[] species, CellLaw law, Processor processor)
    {
        if (
            species[0].Stencils is not [{ IsPeriodic: false } line]
            || line.Length != law.Cells
            || law.Cells < CellKernel.WorthCompiling
            || law.Species > MostSpecies
        )
            return null;
        Kernel[] kernels =
        [
            Traced(nameof(Factor), law.Parameters.Layout, Factor),
            Traced(nameof(Forward), "", Forward),
            Traced(nameof(Backward), "", Backward),
        ];

        // The three must have the same number of lanes.
        bool compile = kernels.All(kernel => kernel.Compiled(processor.Width) is not null);
        return new(species, law, Array.ConvertAll(kernels, kernel => new KernelRunner(kernel, processor, compile)));

        Kernel Traced(string name, string layout, Func<RateGraph, KernelBuilder, int[]> trace) =>
            law.Cache.GetOrAdd(($"Line {name}", layout), _ =>
                new KernelBuilder(layout) is var builder ? builder.Build(trace(law.Graph, builder)) : null!
            );
    }

    [MethodImpl(Jit.Hot)]
    public bool TryPrepare(in Linearization at)
    {
        (_scalars[^2], _scalars[^1]) = (at.Time, at.Shift);
        for (int s = 0; s < _species; s++)
            Fold(at.Point.Slice(s * _points, _points), _y.Span.Slice(s * _padded.Length));
        _sums.Span.Clear();
        FactorFrom(0, _length - 1, _sums);
        FactorFrom(_length - 1, 1, _unwanted);

        // Joint p is z + W·(joint p − 1) + Q·x₀, and the next piece's x₀ is f + K·(joint p) + H·(joint p + 1).
        Span<double> band = _joints.Entries;
        ReadOnlySpan<double> factors = _factors,
            coefficients = _coefficients,
            sums = _sums;
        band.Clear();
        for (int i = 0, n = _species, joint = _length - 1; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                for (int p = 0, w = FactorAt(joint, W, i, j); p < _lanes; p++)
                {
                    int at0 = _joints.PositionOf(p * n + i, p * n + j);
                    band[at0] = i == j ? 1 : 0;
                    if (p > 0)
                        band[at0 - n] = -factors[w + p];
                }

                for (int k = 0; k < n; k++)
                {
                    (int pivot, int upper, int h) = (
                        FactorAt(joint, P, i, k),
                        CoefficientAt(joint, Upper, k),
                        FactorAt(joint - 1, H, k, j)
                    );
                    for (int p = 0; p < _lanes - 1; p++)
                    {
                        (int at0, double q) = (
                            _joints.PositionOf(p * n + i, p * n + j),
                            factors[pivot + p] * coefficients[upper + p]
                        );
                        band[at0] -= q * sums[(k * n + j) * _lanes + p + 1];
                        band[at0 + n] -= q * factors[h + p + 1];
                    }
                }
            }
        }

        return _joints.TryFactor();
    }

    [MethodImpl(Jit.Hot)]
    public void Solve(ReadOnlySpan<double> b, double scale, Span<double> x)
    {
        (int n, int joint) = (_species, _length - 1);
        for (int s = 0; s < n; s++)
            Fold(b.Slice(s * _points, _points), _z.Span.Slice(ValueAt(0, s)));
        _sums.Span.Clear();
        ForwardFrom(0, joint, scale, _sums);
        ForwardFrom(joint, 1, scale, _unwanted);
        SolveJoints();
        _backward.Run(
            joint * _lanes,
            [],
            default,
            Values(joint - 1),
            Coefficients(joint - 1),
            Factors(joint - 1),
            new(_starts, _lanes),
            Values(joint)
        );
        for (int s = 0; s < n; s++)
        {
            Transpose.Copy(_z.Span.Slice(ValueAt(0, s)), _length, _lanes, _padded);
            _padded.Span.Slice(0, _points).CopyTo(x[(s * _points)..]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SolveJoints()
    {
        (int n, int joint, int lanes, double[] values) = (_species, _length - 1, _lanes, _jointValues);
        ReadOnlySpan<double> factors = _factors,
            coefficients = _coefficients,
            sums = _sums;
        for (int i = 0; i < n; i++)
        {
            for (int p = 0, z = ValueAt(joint, i); p < lanes; p++)
                values[p * n + i] = _z[z + p];
            for (int k = 0; k < n; k++)
            {
                for (int p = 0, pivot = FactorAt(joint, P, i, k), upper = CoefficientAt(joint, Upper, k); p < lanes - 1; p++)
                    values[p * n + i] += factors[pivot + p] * coefficients[upper + p] * sums[k * lanes + p + 1];
            }
        }

        _joints.SolveInPlace(values);
        for (int i = 0; i < n; i++)
        {
            for (int p = 0, z = ValueAt(joint, i); p < lanes; p++)
                (_z[z + p], _starts[i * lanes + p]) = (values[p * n + i], p > 0 ? values[(p - 1) * n + i] : 0);
        }
    }

    private void FactorFrom(int i, int count, Span<double> sums) =>
        _factor.Run(
            count * _lanes,
            _scalars,
            new(_parameters.Varying, _padded.Length, i * _lanes),
            new(_y, _padded.Length, i * _lanes),
            Coefficients(i),
            Factors(i - 1),
            Factors(i),
            new(sums, _lanes)
        );

    private void ForwardFrom(int i, int count, double scale, Span<double> sums) =>
        _forward.Run(
            count * _lanes,
            [scale],
            default,
            Values(i),
            Coefficients(i),
            Factors(i - 1),
            Factors(i),
            new(sums, _lanes),
            Values(i - 1)
        );

    private Rows Values(int i) => new(_z, Pitch, ValueAt(i, 0));

    private Rows Factors(int i) => new(_factors, _lanes, FactorAt(i, 0, 0, 0));

    private Rows Coefficients(int i) => new(_coefficients, _lanes, CoefficientAt(i, 0, 0));

    [MethodImpl(Jit.Inline)]
    private int ValueAt(int i, int s) => s * Pitch + (i + 1) * _lanes;

    [MethodImpl(Jit.Inline)]
    private int FactorAt(int i, int kind, int row, int column) =>
        (((i + 1) * FactorKinds + kind) * Block + row * _species + column) * _lanes;

    [MethodImpl(Jit.Inline)]
    private int CoefficientAt(int i, int kind, int s) => ((i * CoefficientKinds + kind) * _species + s) * _lanes;

    private void SetCoefficients(int s, AxisStencil line)
    {
        for (int point = 0; point < _padded.Length; point++)
        {
            (int lane, int i) = Math.DivRem(point, _length);
            bool real = point < _points;
            _coefficients[CoefficientAt(i, Lower, s) + lane] = real && point > 0 ? line.Lower[point] : 0;
            _coefficients[CoefficientAt(i, Upper, s) + lane] = point < _points - 1 ? line.Upper[point] : 0;
            _coefficients[CoefficientAt(i, UpperBefore, s) + lane] = real && point > 0 ? line.Upper[point - 1] : 0;
            _coefficients[CoefficientAt(i, Diagonal, s) + lane] = real ? line.Lower[point] + line.Upper[point] : 1e100;
        }
    }

    private double[] Folded(double[] values)
    {
        var folded = new double[_padded.Length];
        Fold(values, folded);
        return folded;
    }

    [MethodImpl(Jit.Hot)]
    private void Fold(ReadOnlySpan<double> line, Span<double> folded)
    {
        line.CopyTo(_padded);
        _padded.Span.Slice(_points).Fill(line[^1]);
        Transpose.Copy(_padded, _lanes, _length, folded);
    }
}
