using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Pde.Tracing;

namespace Splitting.Pde.Cells;

/// <summary>A kernel with its parameters, ready to run on the cells of one run. The caller gives the fields from 1 on.</summary>
internal sealed class CellKernel
{
    /// <summary>Fewer cells than this seldom repay compiling.</summary>
    public const int WorthCompiling = 256;

    public const int ChunkCells = 1024;

    private readonly KernelRunner[] _runners;
    private readonly CellParameters _parameters;
    private readonly Processor _processor;
    private readonly double[] _scalars;
    private readonly int _cells;

    public CellKernel(Kernel kernel, CellParameters parameters, int cells, Processor processor, bool compile)
    {
        (_parameters, _cells, _processor) = (parameters, cells, processor);
        int workers = Math.Min(processor.Threads, Processor.ChunkCount(cells, ChunkCells));
        _runners = [.. Enumerable.Range(0, workers).Select(_ => new KernelRunner(kernel, processor, compile))];
        _scalars = new double[kernel.Ports.Count(port => port.Field == Port.Scalars)];
        parameters.Uniform.CopyTo(_scalars, 0);
        Nanoseconds = cells * NanosecondsEach(kernel.Tape);
    }

    /// <summary>The rough cost of all the cells.</summary>
    public double Nanoseconds { get; }

    /// <summary>The scalars that follow the parameters.</summary>
    public Span<double> Scalars => _scalars.AsSpan(_parameters.Uniform.Length);

    /// <summary>The rough cost of one run of a tape for each cell.</summary>
    public static double NanosecondsEach(Tape tape) => 0.15 * (tape.Code.Length + tape.Inputs + tape.Outputs);

    /// <summary>Runs some cells, at which the given rows start.</summary>
    [MethodImpl(Jit.Inline)]
    public void Run(
        int worker,
        int first,
        int count,
        Rows a,
        Rows b,
        Rows c = default,
        Rows d = default,
        Rows e = default,
        Rows f = default
    ) => _runners[worker].Run(count, _scalars, new(_parameters.Varying, _cells, first), a, b, c, d, e, f);

    [MethodImpl(Jit.Hot)]
    public void RunAll(ReadOnlySpan<double> scalars, Rows a, Rows b, Rows c = default, Rows d = default)
    {
        scalars.CopyTo(Scalars);
        var job = new Job(this, a, b, c, d);
        _processor.For(ref job, Processor.ChunkCount(_cells, ChunkCells), Nanoseconds);
    }

    private readonly ref struct Job(CellKernel kernel, Rows a, Rows b, Rows c, Rows d) : IChunkedJob
    {
        private readonly Rows _a = a,
            _b = b,
            _c = c,
            _d = d;

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            int first = chunk * ChunkCells;
            int count = Math.Min(ChunkCells, kernel._cells - first);
            kernel.Run(worker, first, count, _a.From(first), _b.From(first), _c.From(first), _d.From(first));
        }
    }
}
