using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Slabs;

namespace Splitting.Pde.Transport;

/// <summary>One species' diffusion over the grid. Each chunk of points gets all the axes while it is in cache.</summary>
internal sealed class SpeciesDiffusion(CartesianGrid grid, AxisStencil[] stencils)
{
    private const double NanosecondsEachAxis = 0.3;

    public AxisStencil[] Stencils { get; } = stencils;

    public int PointCount { get; } = grid.PointCount;

    /// <summary>The eigenvalues lie from <c>−Radius</c> to 0.</summary>
    public double Radius { get; } = stencils.Sum(stencil => stencil.Radius);

    public bool DependsOnTime { get; } = stencils.Any(stencil => stencil.DependsOnTime);

    /// <summary>Null unless one of the axes is cut.</summary>
    public Halo? Halo { get; } = grid.HaloAlong(stencils[^1].Setup.Direction);

    public bool HasBoundaryData { get; } = stencils.Any(stencil => stencil.Sources.Length > 0);

    /// <summary>The rough cost of <see cref="Apply(ReadOnlySpan{double}, Processor, Span{double})"/>.</summary>
    public double Nanoseconds => PointCount * Stencils.Length * NanosecondsEachAxis;

    private StencilSweep[] Sweeps { get; } = Array.ConvertAll(stencils, stencil => new StencilSweep(stencil));

    /// <summary><c>result = A·u</c>, without boundary data.</summary>
    [MethodImpl(Jit.Hot)]
    public void Apply(ReadOnlySpan<double> u, Processor processor, Span<double> result)
    {
        var job = new Job(this, u, processor, result);
        Halo?.Begin(u, reach: 1);
        processor.For(ref job, Processor.ChunkCount(PointCount, StencilSweep.ChunkLength), Nanoseconds);
        Halo?.End();
        if (Halo is not null)
            AddGhosts(field: 0, scale: 1, first: 0, result);
    }

    /// <summary>Adds what the points from <paramref name="first"/> on take from one of the halo's fields.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddGhosts(int field, double scale, int first, Span<double> chunk)
    {
        AxisStencil across = Stencils[^1];
        for (int side = 0; side < 2; side++)
        {
            ReadOnlySpan<double> ghosts = Halo!.Ghosts(upper: side == 1, field);
            (int start, double[] weights) = side == 0 ? (0, across.Lower) : (PointCount - ghosts.Length, across.Upper);
            (int from, int to) = (Math.Max(start, first), Math.Min(start + ghosts.Length, first + chunk.Length));
            for (int point = from, line = from < to ? across.IndexOf(from) : 0; point < to; point++)
                chunk[point - first] += scale * weights[across.IsField ? point : line] * ghosts[point - start];
        }
    }

    /// <summary>The same for a chunk of points, from <paramref name="first"/> on, on this thread and without ghosts.</summary>
    [MethodImpl(Jit.Inline)]
    public void Apply(ReadOnlySpan<double> u, int first, Processor processor, Span<double> chunk)
    {
        var kernel = new Chunk(Sweeps, u, first, chunk);
        processor.Run(ref kernel);
    }

    /// <summary>The diagonal of −A.</summary>
    public double[] Diagonal()
    {
        var diagonal = new double[PointCount];
        foreach (AxisStencil stencil in Stencils)
        {
            for (int point = 0; point < diagonal.Length; point++)
                diagonal[point] += stencil.DiagonalAt(point);
        }

        return diagonal;
    }

    // A user's function is called from the run's own thread only.
    public void AddBoundaryData(double t, Span<double> rates)
    {
        foreach (AxisStencil stencil in Stencils)
        {
            foreach (BoundarySource source in stencil.Sources)
                source.AddTo(t, rates);
        }
    }

    private readonly ref struct Job(SpeciesDiffusion species, ReadOnlySpan<double> u, Processor processor, Span<double> result)
        : IChunkedJob
    {
        private readonly ReadOnlySpan<double> _u = u;
        private readonly Span<double> _result = result;

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            int first = chunk * StencilSweep.ChunkLength;
            species.Apply(_u, first, processor, _result.Slice(first, Math.Min(StencilSweep.ChunkLength, _u.Length - first)));
        }
    }

    private readonly ref struct Chunk(StencilSweep[] sweeps, ReadOnlySpan<double> u, int from, Span<double> result) : IWideKernel
    {
        private readonly ReadOnlySpan<double> _u = u;
        private readonly Span<double> _result = result;

        [MethodImpl(Jit.Hot)]
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            for (int k = 0; k < sweeps.Length; k++)
                sweeps[k].Apply<TV>(_u, from, accumulate: k > 0, _result);
        }
    }
}
