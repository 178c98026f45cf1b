using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Transport;

/// <summary>One species' diffusion over the grid. It is applied row by row, all axes at once, while the row is in cache.</summary>
internal sealed class SpeciesDiffusion(CartesianGrid grid, AxisStencil[] stencils)
{
    private const int LongestRun = 2048;
    private const double NanosecondsEachAxis = 0.5;

    private static readonly double[] Beyond = new double[LongestRun];

    private readonly int _rowLength = grid.Axes[0].PointCount;

    public AxisStencil[] Stencils { get; } = stencils;

    public int PointCount { get; } = grid.PointCount;

    /// <summary>The eigenvalues lie from <c>−Radius</c> to 0.</summary>
    public double Radius { get; } = stencils.Sum(stencil => stencil.Radius);

    public bool DependsOnTime { get; } = stencils.Any(stencil => stencil.Sources.Any(source => source.DependsOnTime));

    /// <summary>The rough cost of <see cref="Apply"/>.</summary>
    public double Nanoseconds => PointCount * Stencils.Length * NanosecondsEachAxis;

    /// <summary><c>result = A·u</c>, without boundary data.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(ReadOnlySpan<double> u, Processor processor, Span<double> result)
    {
        var job = new Job(this, u, processor, result);
        processor.For(ref job, Processor.ChunkCount(PointCount, job.ChunkLength), Nanoseconds);
    }

    // A user's function is called from the run's own thread only.
    public void AddBoundaryData(double t, Span<double> rates)
    {
        foreach (AxisStencil stencil in Stencils)
        {
            foreach (BoundarySource source in stencil.Sources) source.AddTo(t, rates);
        }
    }

    /// <summary>Applies one stencil to a run of points that lie in one row, the first of them at column <paramref name="column"/>.</summary>
    [MethodImpl(Jit.Hot)]
    private static void AlongRow<TV>(AxisStencil stencil, ReadOnlySpan<double> u, int at, int column, int count, Span<double> result)
        where TV : unmanaged, ILanes<TV>
    {
        int n = stencil.Length, row = at - column, first = stencil.IsField ? row : 0;
        int from = Math.Max(column, 1), inner = Math.Min(column + count, n - 1) - from;
        if (inner > 0)
        {
            Stencil.Apply<TV, Varying>(
                new(stencil.Lower.AsSpan(first + from), inner), new(stencil.Upper.AsSpan(first + from), inner),
                u[(row + from - 1)..], u[(row + from)..], u[(row + from + 1)..], accumulate: false, result.Slice(row + from, inner));
        }

        for (int i = column == 0 ? 0 : n - 1; i < column + count; i += Math.Max(n - 1, 1))
        {
            double below = i > 0 ? u[row + i - 1] : stencil.IsPeriodic ? u[row + n - 1] : 0;
            double above = i < n - 1 ? u[row + i + 1] : stencil.IsPeriodic ? u[row] : 0;
            result[row + i] = stencil.Lower[first + i] * (below - u[row + i]) + stencil.Upper[first + i] * (above - u[row + i]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AcrossRows<TV>(AxisStencil stencil, ReadOnlySpan<double> u, int at, bool accumulate, Span<double> run)
        where TV : unmanaged, ILanes<TV>
    {
        int stride = stencil.Stride, last = stencil.Length - 1, i = at / stride % stencil.Length;
        ReadOnlySpan<double> below = i > 0 ? u[(at - stride)..] : stencil.IsPeriodic ? u[(at + last * stride)..] : Beyond;
        ReadOnlySpan<double> above = i < last ? u[(at + stride)..] : stencil.IsPeriodic ? u[(at - last * stride)..] : Beyond;
        if (stencil.IsField)
        {
            Stencil.Apply<TV, Varying>(
                new(stencil.Lower.AsSpan(at), run.Length), new(stencil.Upper.AsSpan(at), run.Length), below, u[at..], above, accumulate, run);
        }
        else
        {
            Stencil.Apply<TV, Constant>(new(stencil.Lower[i]), new(stencil.Upper[i]), below, u[at..], above, accumulate, run);
        }
    }

    private readonly ref struct Job(SpeciesDiffusion species, ReadOnlySpan<double> u, Processor processor, Span<double> result) : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _u = u;
        private readonly Span<double> _result = result;

        /// <summary>Whole rows if they are short.</summary>
        public int ChunkLength { get; } = species._rowLength > LongestRun ? LongestRun : LongestRun - LongestRun % species._rowLength;

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            int from = chunk * ChunkLength;
            var rows = new Rows(species, _u, from, from + Math.Min(ChunkLength, species.PointCount - from), _result);
            processor.Run(ref rows);
        }
    }

    private readonly ref struct Rows(SpeciesDiffusion species, ReadOnlySpan<double> u, int from, int to, Span<double> result) : IWideKernel
    {
        private readonly ReadOnlySpan<double> _u = u;
        private readonly Span<double> _result = result;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            AxisStencil[] stencils = species.Stencils;
            for (int at = from, column = from % species._rowLength, count; at < to; at += count, column = 0)
            {
                count = Math.Min(species._rowLength - column, to - at);
                for (int k = 0; k < stencils.Length; k++)
                {
                    if (stencils[k].Setup.Direction == 0) AlongRow<TV>(stencils[k], _u, at, column, count, _result);
                    else AcrossRows<TV>(stencils[k], _u, at, accumulate: k > 0, _result.Slice(at, count));
                }
            }
        }
    }
}
