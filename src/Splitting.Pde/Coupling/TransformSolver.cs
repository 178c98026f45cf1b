using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Cells;
using Splitting.Pde.Tracing;
using Splitting.Pde.Transport;

namespace Splitting.Pde.Coupling;

/// <summary>
/// Solves <c>σ − J̄ − A</c> by fast transforms, for constant coefficients on even axes, where J̄ is the middle of J's range over the
/// grid. It serves while J hardly varies on the scale of σ.
/// </summary>
internal sealed class TransformSolver : IDirectInverse
{
    private const double MostVariation = 0.25;

    // Rounding spreads over the whole grid, and could ignite a region whose values are smaller than this share of the greatest.
    private const double LeastShare = 1e-8;

    private readonly Level _level;
    private readonly CellKernel _modes;

    // The transforms with their strides once x is transposed, so that none runs along memory.
    private readonly (HartleyTransform Transform, int Stride)[] _axes;
    private readonly int _rowLength;
    private readonly double _normalization;
    private readonly AlignedArray _eigenvalues,
        _spectrum,
        _entries;

    // σ, the scale of the right-hand side, and the entries of J̄ that vary in time.
    private readonly double[] _scalars;
    private double _variation;

    private TransformSolver(Level level, Continuation[] continuations)
    {
        (CellLaw law, AxisStencil[] stencils) = (level.Law, level.Species[0].Stencils);
        (_level, _rowLength, int n) = (level, stencils[0].Length, law.Cells);
        _axes =
        [
            .. stencils.Zip(continuations, (s, kind) =>
                (new HartleyTransform(s.Length, kind, level.Processor), s.Stride == 1 ? n / s.Length : s.Stride / _rowLength)
            ),
        ];
        _normalization = 1 / _axes.Aggregate(1.0, (product, axis) => product * axis.Transform.Period);
        (_eigenvalues, _spectrum, _entries) = (
            new(law.Species * n),
            new(law.Species * n),
            new(Sizes.Of(law.Graph.VaryingEntries, n))
        );
        (_scalars, _modes) = (new double[2 + law.Graph.VaryingEntries], law.Kernel("Modes", Trace, level.Processor));
        for (int s = 0; s < law.Species; s++)
        {
            foreach ((AxisStencil stencil, (HartleyTransform transform, int stride)) in level.Species[s].Stencils.Zip(_axes))
            {
                double[] along =
                [
                    .. Enumerable
                        .Range(transform.FirstFrequency, stencil.Length)
                        .Select(k => stencil.Radius * Math.Pow(double.SinPi((double)k / transform.Period), 2)),
                ];
                for (int at = 0; at < n; at += stride)
                    TensorPrimitives.Add(
                        _eigenvalues.Span.Slice(s * n + at, stride),
                        along[at / stride % along.Length],
                        _eigenvalues.Span.Slice(s * n + at, stride)
                    );
            }
        }

        void Trace(KernelBuilder k)
        {
            (Expr shift, Expr scale) = (k.Scalar(), k.Scalar());
            (Expr[] entries, Expr[] eigenvalues) = (
                law.Graph.Entries(k.Scalars(law.Graph.VaryingEntries)),
                k.Read(2, law.Species)
            );
            k.Write(
                1,
                new TracedLu(law.Graph.Shifted(s => shift + eigenvalues[s], entries)).Solve([
                    .. k.Read(1, law.Species).Select(b => scale * b),
                ])
            );
        }
    }

    /// <summary>Null unless there are several axes, all of which have a transform.</summary>
    public static TransformSolver? For(Level level)
    {
        AxisStencil[] stencils = level.Species[0].Stencils;
        Continuation?[] kinds = Array.ConvertAll(stencils, ContinuationOf);
        return
            stencils.Length > 1
            && stencils.Length == stencils[0].Setup.Grid.Axes.Count
            && !kinds.Contains(null)
            && level.Species.All(s => s.Stencils.Select(ContinuationOf).SequenceEqual(kinds))
            ? new(level, [.. kinds.OfType<Continuation>()])
            : null;
    }

    [MethodImpl(Jit.Hot)]
    public bool TryPrepare(in Linearization at)
    {
        if (_entries.Length > 0)
            Survey(at);
        _scalars[0] = at.Shift;
        return _variation <= MostVariation * at.Shift;
    }

    [MethodImpl(Jit.Hot)]
    public void Solve(ReadOnlySpan<double> b, double scale, Span<double> x)
    {
        (int n, int rows) = (_level.Law.Cells, _level.Law.Cells / _rowLength);
        for (int at = 0; at < b.Length; at += n)
        {
            b.Slice(at, n).CopyTo(x[at..]);
            for (int k = 1; k < _axes.Length; k++)
                _axes[k].Transform.Apply(x.Slice(at, n), _axes[k].Stride * _rowLength);
            Transpose.Copy(x[at..], rows, _rowLength, _spectrum.Span[at..]);
            _axes[0].Transform.Apply(_spectrum.Span.Slice(at, n), rows);
        }

        _scalars[1] = scale * _normalization;
        _modes.RunAll(_scalars, new(_spectrum, n), new(_eigenvalues, n));
        for (int at = 0; at < b.Length; at += n)
        {
            _axes[0].Transform.Apply(_spectrum.Span.Slice(at, n), rows);
            Transpose.Copy(_spectrum.Span[at..], _rowLength, rows, x[at..]);
            for (int k = 1; k < _axes.Length; k++)
                _axes[k].Transform.Apply(x.Slice(at, n), _axes[k].Stride * _rowLength);
        }
    }

    private static Continuation? ContinuationOf(AxisStencil stencil)
    {
        (Boundary? lower, Boundary? upper, double[] gaps) = (
            stencil.BoundaryAt(0),
            stencil.BoundaryAt(stencil.Length),
            stencil.Axis.Gaps
        );
        Continuation? kind =
            lower is null || upper is null ? Continuation.Periodic
            : lower.IsDirichlet && upper.IsDirichlet ? Continuation.Odd
            : double.IsNaN(lower.Transfer) && double.IsNaN(upper.Transfer) && gaps[0] + gaps[^1] == 0 ? Continuation.Even
            : null;
        return
            kind is { } known
            && !stencil.IsField
            && stencil.Axis.IsEven
            && PanelFft.Supports(HartleyTransform.PeriodOf(stencil.Length, known))
            ? kind
            : null;
    }

    [MethodImpl(Jit.Hot)]
    private void Survey(in Linearization at)
    {
        int n = _level.Law.Cells;
        _level.Entries(at, _entries);
        _variation = 0;
        for (int e = 0; e * n < _entries.Length; e++)
        {
            (double least, double greatest) = Reductions.Bounds(_entries.Span.Slice(e * n, n));
            (_scalars[2 + e], _variation) = ((least + greatest) / 2, _variation + (greatest - least) / 2 / _level.Law.Species);
        }

        for (int first = 0; first < at.Point.Length; first += n)
        {
            (double least, double greatest) = Reductions.Bounds(at.Point.Slice(first, n));
            if (least < LeastShare * greatest && greatest > LeastShare * least)
                _variation = double.PositiveInfinity;
        }
    }
}
