using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Cells;

/// <summary>
/// The flow of a traced reaction. Every cell takes its own steps, and remembers its step size for the next flow.
/// </summary>
internal sealed class CellFlow(Func<bool, CellStep> stepFor, double[][] parameters, int cells, Term term) : IFlowSolver
{
    /// <summary>Enough cells to refill lanes from, and few enough to share a short line among threads.</summary>
    public const int ChunkCells = 256;

    private readonly SolverContext _context = term.Context;
    private readonly double[] _sizes = new double[cells];
    private readonly ChunkResult[] _results = new ChunkResult[Processor.ChunkCount(cells, ChunkCells)];

    // One set of workers for flows without a source, and one for flows with.
    private readonly CellWorker[]?[] _workers = new CellWorker[2][];
    private double[]? _rates;
    private double _attemptsEach = 1;
    private int _firstFailure;

    [MethodImpl(Jit.Hot)]
    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        CellWorker[] workers = _workers[source.IsEmpty ? 0 : 1] ??= CreateWorkers(stepFor(!source.IsEmpty));
        CellStep step = workers[0].Step;

        // Nothing is known of the rates yet. A step that is too long is cut tenfold at each attempt.
        if (_sizes[0] == 0)
            Array.Fill(_sizes, 1e-4 * Math.Abs(h));
        _firstFailure = int.MaxValue;
        var job = new Job(this, workers, new CellTask(t, h, y, source, _sizes));
        _context.Processor.For(ref job, _results.Length, cells * _attemptsEach * CellKernel.NanosecondsEach(step.Tape));
        if (_firstFailure == int.MaxValue)
            return Count(step.Scheme);

        // Which of the later chunks ran depends on timing, so nothing that they learnt is kept.
        Reset();
        ChunkResult failed = _results[_firstFailure];
        _context.Run.Work += failed.Rounds;
        return _context.Fail(failed.Failure, failed.Time, Blame(failed, y));
    }

    public void Reset() => Array.Clear(_sizes);

    private CellWorker[] CreateWorkers(CellStep step) =>
        [
            .. Enumerable
                .Range(0, Math.Min(_context.MaxThreads, _results.Length))
                .Select(_ => new CellWorker(step, parameters, cells, _context)),
        ];

    private bool Count(ICellScheme scheme)
    {
        long attempts = 0,
            rejected = 0,
            rounds = 0;
        foreach (ChunkResult result in _results)
            (attempts, rejected, rounds) = (
                attempts + result.Attempts,
                rejected + result.Rejected,
                Math.Max(rounds, result.Rounds)
            );

        TermCounters counters = _context.Counters;
        counters.SubSteps += attempts - rejected;
        counters.RejectedSubSteps += rejected;
        counters.Jacobians += attempts;
        counters.Factorizations += attempts;
        counters.Evaluations += attempts * scheme.Cost.Evaluations;
        counters.LinearSolves += attempts * scheme.Cost.Solves;
        _context.Run.Work += rounds;
        _attemptsEach = (double)attempts / cells;
        return true;
    }

    /// <summary>
    /// The component whose rate is not finite; or, if none can be named, the cell's index past the end of the state.
    /// </summary>
    private int Blame(ChunkResult failed, ReadOnlySpan<double> y)
    {
        if (failed.Failure == FailureKind.NotFinite)
        {
            term.Evaluate(failed.Time, y, _rates ??= new double[y.Length]);
            for (int component = failed.Cell; component < y.Length; component += cells)
            {
                if (!double.IsFinite(_rates[component]))
                    return component;
            }
        }

        return y.Length + failed.Cell;
    }

    private readonly ref struct Job(CellFlow flow, CellWorker[] workers, CellTask task) : IChunkedJob
    {
        private readonly CellTask _task = task;

        [MethodImpl(Jit.Hot)]
        public void Run(int chunk, int worker)
        {
            if (chunk > Volatile.Read(ref flow._firstFailure))
                return;
            int first = chunk * ChunkCells;
            flow._results[chunk] = workers[worker].Advance(_task, first, Math.Min(ChunkCells, flow._sizes.Length - first));
            if (flow._results[chunk].Failure == FailureKind.Unknown)
                return;
            lock (flow._results)
                flow._firstFailure = Math.Min(flow._firstFailure, chunk);
        }
    }
}
