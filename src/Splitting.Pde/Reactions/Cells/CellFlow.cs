using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.Persistence;

namespace Splitting.Pde.Cells;

/// <summary>
/// The flow of a traced reaction. Every cell takes its own steps, and remembers its step size for the next flow.
/// </summary>
internal sealed class CellFlow(Func<CellExtra, CellStep> stepFor, double[][] parameters, int cells, Term term)
    : IFlowSolver,
        IRemembering
{
    /// <summary>Enough cells to refill lanes from, and few enough to share a short line among threads.</summary>
    public const int ChunkCells = 256;

    private readonly SolverContext _context = term.Context;
    private readonly double[] _sizes = new double[cells];
    private readonly ChunkResult[] _results = new ChunkResult[Processor.ChunkCount(cells, ChunkCells)];

    // One set of workers for each kind of extra input.
    private readonly CellWorker[]?[] _workers = new CellWorker[3][];
    private double[]? _rates;
    private double _attemptsEach = 1;
    private int _firstFailure;

    [MethodImpl(Jit.Hot)]
    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        ReadOnlySpan<double> floors = h > 0 ? _context.Tolerances.Floors : [];
        CellExtra extra =
            !source.IsEmpty ? CellExtra.Source
            : floors.IsEmpty ? CellExtra.None
            : CellExtra.Floor;
        CellWorker[] workers = _workers[(int)extra] ??= CreateWorkers(stepFor(extra));
        CellStep step = workers[0].Step;

        // Nothing is known of the rates yet. A step that is too long is cut tenfold at each attempt.
        if (_sizes[0] == 0)
            Array.Fill(_sizes, 1e-4 * Math.Abs(h));
        _firstFailure = int.MaxValue;
        var job = new Job(this, workers, new CellTask(t, h, y, source.IsEmpty ? floors : source, _sizes));
        _context.Processor.For(ref job, _results.Length, cells * _attemptsEach * CellKernel.NanosecondsEach(step.Tape));
        if (_firstFailure == int.MaxValue)
            return Count(step.Scheme, workers[0].Lanes);

        // Which of the later chunks ran depends on timing, so nothing that they learnt is kept.
        Reset();
        ChunkResult failed = _results[_firstFailure];
        _context.Run.Work += failed.Rounds;
        return _context.Fail(failed.Failure, failed.Time, Blame(failed, y));
    }

    public void Reset() => Array.Clear(_sizes);

    public void Persist(Archive archive) => archive.Values(_sizes);

    private CellWorker[] CreateWorkers(CellStep step) =>
        [
            .. Enumerable
                .Range(0, Math.Min(_context.MaxThreads, _results.Length))
                .Select(_ => new CellWorker(step, parameters, cells, _context)),
        ];

    private bool Count(ICellScheme scheme, int lanes)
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
        _context.Run.Work += rounds / Processor.ChunkCount(Math.Min(cells, ChunkCells), lanes);
        _attemptsEach = (double)attempts / cells;
        return true;
    }

    /// <summary>
    /// The component whose rate is not finite, or else is greatest for its tolerance; or, if none can be named, the cell's index past
    /// the end of the state.
    /// </summary>
    private int Blame(ChunkResult failed, ReadOnlySpan<double> y)
    {
        term.Evaluate(failed.Time, y, _rates ??= new double[y.Length]);
        (int fastest, double most) = (
            y.Length + failed.Cell,
            failed.Failure == FailureKind.NotFinite ? double.PositiveInfinity : 0
        );
        for (int i = failed.Cell; i < y.Length; i += cells)
        {
            double speed =
                Math.Abs(_rates[i]) / (_context.Tolerances.Absolute(i) + _context.Tolerances.Relative(i) * Math.Abs(y[i]));
            if (!double.IsFinite(_rates[i]))
                return i;
            if (speed > most)
                (fastest, most) = (i, speed);
        }

        return fastest;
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
