using Splitting.Kernels;
using Splitting.Methods;
using Splitting.Operators;

namespace Splitting.Integration;

/// <summary>
/// Owns a run's time and state. Steps are written beside the state and swapped in when accepted, so whatever goes
/// wrong, the state is the last good one.
/// </summary>
internal sealed class Driver
{
    private const int MostMergedSteps = 100;

    private readonly SolveOptions _options;
    private readonly RunState _run;
    private readonly RunTerm[] _terms;
    private readonly StepperContext _context;
    private readonly Stepper _stepper;
    private readonly Breakpoints _breakpoints;
    private readonly int[] _purelyRelative;
    private readonly double[] _history;

    // Null when the steps are fixed.
    private readonly StepController? _controller;
    private readonly FastScaleAudit? _audit;

    private double[] _y, _next;
    private double _start, _end, _lastStep;
    private StepGrid _grid;
    private long _gridIndex, _accepted, _rejected;
    private IntegrationException? _thrown;

    public Driver(SplitProblem problem, IMethod method, ReadOnlySpan<double> y0, double t0, SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(method);
        OptionChecks.Stepping(_options = options);
        _breakpoints = new Breakpoints(OptionChecks.Breakpoints(options));
        _run = new RunState(new Processor(options.MaxThreads, options.VectorWidth), options.CancellationToken)
        {
            CanShortenSteps = options is { Steps: null, StepSize: null },
        };
        Tolerances outer = OptionChecks.Tolerances(options, problem.Dimension, _run.Processor, out _purelyRelative);
        Tolerances inner = outer.ForInnerSolvers();
        (_y, _next) = (new double[problem.Dimension], new double[problem.Dimension]);
        Load(t0, y0, nameof(t0), nameof(y0));

        _terms = [.. problem.Terms.Select((term, i) => new RunTerm(term, new SolverContext(_run, inner, i, new TermCounters())))];
        _context = new StepperContext(_run, outer, _terms)
        {
            IsAdaptive = _run.CanShortenSteps,
            InterpolatesOutput = options is { OutputTimes: not null, AfterStep: null },
        };
        _stepper = _context.CreateStepper(method, nameof(method));
        _history = new double[_stepper.History.Length];
        if (!_context.IsAdaptive) return;

        _controller = new StepController(options.InitialStep, options.MaxStep ?? double.PositiveInfinity);
        if (_stepper.IsExact) return;
        EstimatingStepper estimating = DoubledStepper.Around(_stepper, _context);
        (_stepper, _audit) = (estimating, estimating.NeedsAudit ? new FastScaleAudit(estimating, _context) : null);
    }

    public double Time { get; private set; }

    public ReadOnlySpan<double> State => _y;

    public SolveStatistics Statistics() =>
        new(_accepted, _rejected, _run.Processor.Width, Array.ConvertAll(_terms, term => new TermStatistics(term.Name, term.Context.Counters)));

    /// <summary>Tells this run's failure from that of another run inside a user's term.</summary>
    public bool Threw(IntegrationException failure) => failure == _thrown;

    public void Reset(double t, ReadOnlySpan<double> y, string timeName, string stateName)
    {
        Load(t, y, timeName, stateName);
        _accepted = _rejected = 0;
        _stepper.Reset();
        _controller?.Reset();
        _audit?.Reset();
        foreach (RunTerm term in _terms)
        {
            term.Reset();
            term.Context.Counters.Clear();
        }
    }

    /// <summary>Sets the end of the next stretch of the run.</summary>
    public void Begin(double end, string name)
    {
        Errors.RequireFinite(end, name);
        if (!double.IsFinite(end - Time)) throw Errors.OutOfRange(name, $"{name} is {end}, too far from {Time}; give a nearer time.");
        _run.CancellationToken.ThrowIfCancellationRequested();
        bool empty = TimeWindow.Coincide(Time, end);
        foreach (RunTerm term in _terms)
        {
            if (empty || end > Time || !term.Is(OperatorTraits.ForwardOnly)) continue;
            throw Errors.OutOfRange(
                name, $"{name} is {end}, before {Time}, but term {term.Context.TermIndex} ({term.Name}) cannot run backward; give a later time.");
        }

        if (_controller is null) _grid = empty ? new(Time, end, 1, 0) : StepGrid.Of(Time, end, _options.Steps, _options.StepSize);
        if (!empty && _lastStep * (end - Time) < 0) _stepper.Reset();
        (_start, _end, _gridIndex) = (Time, end, 0);
        _controller?.Forgive();
    }

    /// <summary>Advances as far as is needed to know the state at a time in the stretch.</summary>
    public double[] StateAt(double time)
    {
        time = Math.Clamp(time, Math.Min(_start, _end), Math.Max(_start, _end));
        AdvanceTowards(time);
        double[] state = [.. _y];
        if (_accepted > 0 && !TimeWindow.Coincide(Time, time)) (_stepper as IInterpolatingStepper)?.Interpolate(time, state);
        if (_controller is not null || _grid.Count == 0 || _grid.IsAt(_gridIndex, time)) return state;

        // An output between two fixed steps is a branch off the run, which keeps its equal steps.
        double[] history = [.. _stepper.History];
        for (double t = Time, stop; !TimeWindow.Coincide(t, time); t = stop)
        {
            stop = _breakpoints.NextStop(t, time);
            if (!TryStep(t, stop - t, stop, state)) throw Failed(retries: null);
            RunHook(stop, stop - t);
            _next.CopyTo(state, 0);
            if (_breakpoints.Contains(stop)) _stepper.PassBreakpoint();
        }

        history.CopyTo(_stepper.History);
        return state;
    }

    public void Finish()
    {
        AdvanceTowards(_end);
        Time = _end;
    }

    private void Load(double t, ReadOnlySpan<double> y, string timeName, string stateName)
    {
        Errors.RequireFinite(t, timeName);
        Errors.RequireLength(y.Length, _y.Length, stateName);
        Errors.RequireFinite(y, stateName);
        foreach (int i in _purelyRelative)
        {
            if (y[i] == 0)
                throw Errors.Argument(stateName, $"{stateName}[{i}] is 0 and so is its AbsoluteTolerance; give a small positive tolerance.");
        }

        y.CopyTo(_y);
        Time = t;
    }

    /// <summary>An adaptive run lands on the target, or passes it if it can interpolate. One with fixed steps stops at its last point before it.</summary>
    private void AdvanceTowards(double target)
    {
        if (_controller is not null)
        {
            while (!HasReached(target))
                StepAdaptively(_breakpoints.NextStop(Time, _stepper is IInterpolatingStepper && _context.InterpolatesOutput ? _end : target), target, _controller);
            return;
        }

        for (long last = _grid.IndexAt(target), singlyUntil = 0; _gridIndex < last; _gridIndex++)
        {
            int count = _gridIndex < singlyUntil ? 1 : StepsToMerge(last);
            if (count > 1 && TryStep(Time, _grid.Step, _grid[_gridIndex + count], _y, count))
            {
                (_gridIndex, _accepted) = (_gridIndex + count - 1, _accepted + count - 1);
                Accept(_grid[_gridIndex + 1], _grid.Step);
                continue;
            }

            // If merged steps fail they are taken again singly, to find the last good one.
            singlyUntil = Math.Max(singlyUntil, _gridIndex + count);
            for (double point = _grid[_gridIndex + 1]; Time != point;)
            {
                double stop = _breakpoints.NextStop(Time, point), h = _grid.StepBetween(Time, stop);
                if (!TryStep(Time, h, stop, _y)) throw Failed(retries: null);
                Accept(stop, h);
            }
        }
    }

    // The states between merged steps never exist, so nothing may be due at them.
    private int StepsToMerge(long last)
    {
        if (!_stepper.MergesSteps || _options is not { Progress: null, AfterStep: null }) return 1;
        long end = _grid.IndexAt(_breakpoints.NextStop(Time, _grid[Math.Min(last, _gridIndex + MostMergedSteps)]));
        if (end == _grid.Count && !_grid.EndsWithWholeStep) end--;
        return (int)Math.Max(end - _gridIndex, 1);
    }

    private bool HasReached(double t) => TimeWindow.Coincide(Time, t) || (_end > _start ? Time > t : Time < t);

    private void StepAdaptively(double stop, double target, StepController controller)
    {
        _run.Window = _breakpoints.Window(Time, stop);
        _run.BeginStep(Time, _y);
        if (controller.Size == 0 && _stepper.IsExact) controller.Size = double.MaxValue;
        if (controller.Size == 0) controller.Estimate(_context, Time, _y, Math.Abs(_end - Time), _next);

        var estimating = _stepper as EstimatingStepper;
        var guard = new CrawlGuard(Time, _run.Work);
        while (!HasReached(stop) && !HasReached(target))
        {
            double t = controller.NextTime(Time, stop), h = t - Time;
            double error = !TryStep(Time, h, t, _y) ? double.NaN : estimating?.ErrorNorm(_y, _next) ?? 0;
            if (error <= 1 && _audit?.Check(t, h, _next, lands: t == stop) is { } missed) (h, error) = missed;
            if (error <= 1)
            {
                controller.Accept(h, error, estimating);
                Accept(t, h);
            }
            else
            {
                _rejected++;
                _history.CopyTo(_stepper.History);
                if (error > 1) _run.Failure = new Failure(FailureKind.StepTooSmall, Term: -1, Time);
                if (!controller.TryReject(Time, h, error, estimating)) throw Failed(controller.Rejections - 1);
                if (estimating is null) controller.StopShortOf(Time, h, _run.Failure);
            }

            if (!guard.IsHopeless(Time, stop, ++_run.Work)) continue;
            if (_run.Failure.Kind != FailureKind.TooManySteps) _run.Failure = new Failure(FailureKind.TooManySteps, Term: -1, Time);
            throw Failed(retries: 0);
        }
    }

    /// <summary>Writes the step into the spare state. If it fails or throws, the stepper's history is as it was before.</summary>
    private bool TryStep(double t, double h, double end, double[] y, int count = 1)
    {
        _run.CancellationToken.ThrowIfCancellationRequested();
        (_run.Window, _run.Failure) = (_breakpoints.Window(t, end), default);
        _run.BeginStep(t, y);
        _stepper.History.CopyTo(_history);
        bool good = false;
        try
        {
            if (!(count == 1 ? _stepper.TryStep(t, h, y, _next) : _stepper.TrySteps(t, h, count, y, _next, []))) return false;
            good = _context.Tolerances.Reductions.AllFinite(_next);
            if (!good) _run.Failure = new Failure(FailureKind.NotFinite, Term: -1, end, Errors.FirstNotFinite(_next));
            return good;
        }
        finally
        {
            if (!good) _history.CopyTo(_stepper.History);
        }
    }

    private void RunHook(double t, double h)
    {
        bool good = _options.AfterStep is null;
        try
        {
            _options.AfterStep?.Invoke(t, h, _next);
            if (good = good || _context.Tolerances.Reductions.AllFinite(_next)) return;
            _run.Failure = new Failure(FailureKind.HookNotFinite, Term: -1, t, Errors.FirstNotFinite(_next));
            throw Failed(retries: 0);
        }
        finally
        {
            if (!good) _history.CopyTo(_stepper.History);
        }
    }

    private void Accept(double t, double h)
    {
        RunHook(t, h);
        (_y, _next, Time, _lastStep) = (_next, _y, t, h);
        _accepted++;

        // What a stepper has learnt of F does not hold beyond a jump.
        if (_breakpoints.Contains(t)) _stepper.PassBreakpoint();
        _options.Progress?.Report(new SolveProgress(t, h, TimeWindow.Coincide(t, _end) ? 1 : (t - _start) / (_end - _start)));
    }

    private IntegrationException Failed(int? retries)
    {
        Failure failure = _run.Failure.Kind == FailureKind.Unknown ? new Failure(FailureKind.Unknown, Term: -1, Time) : _run.Failure;
        return _thrown = new IntegrationException(FailureMessage.For(failure, _terms, retries), Time, [.. _y]);
    }
}
