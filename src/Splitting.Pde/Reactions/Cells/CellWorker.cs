using System.Runtime.CompilerServices;
using Splitting.Kernels;
using Splitting.SubSolvers;

namespace Splitting.Pde.Cells;

/// <summary>One flow of all the cells, from <see cref="Time"/> over the signed <see cref="Step"/>.</summary>
internal readonly ref struct CellTask(double t, double h, Span<double> y, ReadOnlySpan<double> source, double[] sizes)
{
    public double Time { get; } = t;

    public double Step { get; } = h;

    public Span<double> Y { get; } = y;

    /// <summary>The <see cref="CellExtra"/> input, laid out as the state is; empty if there is none.</summary>
    public ReadOnlySpan<double> Source { get; } = source;

    /// <summary>The size of each cell's next step.</summary>
    public double[] Sizes { get; } = sizes;
}

/// <summary>How a chunk of cells fared. <see cref="Rounds"/> counts runs of the tape.</summary>
internal record struct ChunkResult(long Attempts, long Rejected, long Rounds, FailureKind Failure, int Cell, double Time);

/// <summary>Advances chunks of cells on one thread.</summary>
/// <remarks>
/// In a splitting most cells need one step, so the first attempt is made on whole blocks, which load and store as
/// vectors. The cells that are left then queue for lanes, and a lane is refilled as soon as its cell arrives.
/// </remarks>
internal sealed class CellWorker
{
    private const int Idle = -1;

    private readonly SolverContext _context;
    private readonly CellBlock _block;
    private readonly TapeMachine _machine;
    private readonly int _cells;
    private readonly (int Cell, double Elapsed, double Rejections)[] _queue = new (int, double, double)[CellFlow.ChunkCells];
    private readonly (int Cell, long FirstRound)[] _lanes;
    private int _queued,
        _served;
    private ChunkResult _result;

    public CellWorker(CellStep step, double[][] parameters, int cells, SolverContext context)
    {
        (Step, _cells, _context, _block) = (
            step,
            cells,
            context,
            new CellBlock(step.Tape, parameters, context.Processor, cells >= CellKernel.WorthCompiling)
        );
        (_machine, _lanes) = (_block.Machine, new (int, long)[_block.Machine.Lanes]);
        for (int lane = 0; lane < _lanes.Length; lane++)
            LoadTolerances(cell: 0, lane);
    }

    public CellStep Step { get; }

    public int Lanes => _lanes.Length;

    [MethodImpl(Jit.Hot)]
    public ChunkResult Advance(in CellTask task, int first, int count)
    {
        (_result, _queued, _served) = (default, 0, 0);
        _machine.Input(Step.Length).Fill(Math.Abs(task.Step));
        _machine.Input(Step.Sign).Fill(Math.Sign(task.Step));
        _machine.Input(Step.Start).Fill(task.Time);

        // Stage times may leave the flow only by rounding, and the flow may leave the driver's window only by design.
        (double from, double to) = (_context.Run.Window.Clamp(task.Time), _context.Run.Window.Clamp(task.Time + task.Step));
        _machine.Input(Step.Earliest).Fill(Math.Min(from, to));
        _machine.Input(Step.Latest).Fill(Math.Max(from, to));

        _machine.Input(Step.Elapsed).Clear();
        _machine.Input(Step.Rejections).Clear();
        for (int at = first; at < first + count; at += _lanes.Length)
            AttemptBlock(task, at, Math.Min(_lanes.Length, first + count - at));
        if (_queued > 0)
            FinishQueue(task);
        return _result;
    }

    [MethodImpl(Jit.Hot)]
    private void AttemptBlock(in CellTask task, int first, int count)
    {
        _block.LoadParameters(first, count);
        _block.LoadSpecies(Step.State, task.Y, _cells, first, count);
        _block.LoadSpecies(Step.Source, task.Source, _cells, first, count);
        _block.Load(Step.Size, task.Sizes.AsSpan(first, count));
        for (int lane = 0; lane < _lanes.Length && !_context.Tolerances.IsUniform; lane++)
            LoadTolerances(first + Math.Min(lane, count - 1), lane);
        RunTape();
        _block.StoreSpecies(task.Y, _cells, first, count);
        Carried(Step.Size)[..count].CopyTo(task.Sizes.AsSpan(first));

        ReadOnlySpan<double> elapsed = Carried(Step.Elapsed)[..count],
            rejections = Carried(Step.Rejections);
        double length = Math.Abs(task.Step);
        _result.Attempts += count;
        for (int lane = 0; lane < elapsed.Length; lane++)
        {
            if (elapsed[lane] >= length)
                continue;
            _queue[_queued++] = (first + lane, elapsed[lane], rejections[lane]);
            _result.Rejected += (int)rejections[lane];
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FinishQueue(in CellTask task)
    {
        int busy = 0,
            lanes = _lanes.Length,
            used = Math.Min(lanes, _queued);
        for (int lane = 0; lane < used; lane++)
            busy += Refill(task, lane);
        Span<double> carriedIn = _machine.Memory.Slice(Step.State * lanes, Step.Carried * lanes);
        ReadOnlySpan<double> carriedOut = _machine.Memory.Slice(Step.Tape.Inputs * lanes, Step.Carried * lanes);
        ReadOnlySpan<double> elapsed = Carried(Step.Elapsed),
            sizes = Carried(Step.Size),
            rejections = Carried(Step.Rejections);
        double length = Math.Abs(task.Step);
        while (busy > 0)
        {
            RunTape();
            carriedOut.CopyTo(carriedIn);
            _result.Attempts += busy;
            for (int lane = 0; lane < used; lane++)
            {
                (int cell, long firstRound) = _lanes[lane];
                if (cell == Idle)
                    continue;
                if (elapsed[lane] >= length)
                {
                    Store(task, lane, cell);
                    busy += Refill(task, lane) - 1;
                    continue;
                }

                _result.Rejected += rejections[lane] > 0 ? 1 : 0;
                bool stuck = rejections[lane] > AdaptiveFlow.RejectionLimit || !(sizes[lane] > 1e-15 * elapsed[lane]);
                if (!stuck && _result.Rounds - firstRound < AdaptiveFlow.StepLimit)
                    continue;
                Fail(task, lane, cell, stuck);
                return;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void RunTape()
    {
        _context.Run.Poll();
        _machine.Run();
        _result.Rounds++;
    }

    /// <summary>The output that goes back to an input.</summary>
    [MethodImpl(Jit.Inline)]
    private Span<double> Carried(int input) => _machine.Output(input - Step.State);

    /// <summary>Returns the number of cells that the lane now holds.</summary>
    [MethodImpl(Jit.Hot)]
    private int Refill(in CellTask task, int lane)
    {
        if (_served == _queued)
        {
            _lanes[lane].Cell = Idle;
            return 0;
        }

        (int cell, _machine.Input(Step.Elapsed)[lane], _machine.Input(Step.Rejections)[lane]) = _queue[_served++];
        (_lanes[lane], _machine.Input(Step.Size)[lane]) = ((cell, _result.Rounds), task.Sizes[cell]);
        _block.LoadLaneParameters(cell, lane);
        _block.LoadLane(Step.State, task.Y, _cells, cell, lane);
        _block.LoadLane(Step.Source, task.Source, _cells, cell, lane);
        if (!_context.Tolerances.IsUniform)
            LoadTolerances(cell, lane);
        return 1;
    }

    [MethodImpl(Jit.Hot)]
    private void Store(in CellTask task, int lane, int cell)
    {
        for (int s = 0; s < Step.Species; s++)
            task.Y[s * _cells + cell] = _machine.Output(s)[lane];
        task.Sizes[cell] = Carried(Step.Size)[lane];
    }

    [MethodImpl(Jit.Hot)]
    private void LoadTolerances(int cell, int lane)
    {
        for (int s = 0; s < Step.Species; s++)
        {
            _machine.Input(Step.Absolute + s)[lane] = _context.Tolerances.Absolute(s * _cells + cell);
            _machine.Input(Step.Relative + s)[lane] = _context.Tolerances.Relative(s * _cells + cell);
        }
    }

    private void Fail(in CellTask task, int lane, int cell, bool stuck)
    {
        Store(task, lane, cell);
        bool notFinite = double.IsNaN(_machine.Output(Step.Carried)[lane]);
        _result.Failure =
            !stuck ? FailureKind.TooManySteps
            : notFinite ? FailureKind.NotFinite
            : FailureKind.StepTooSmall;
        (_result.Cell, _result.Time) = (cell, task.Time + Math.Sign(task.Step) * Carried(Step.Elapsed)[lane]);
    }
}
