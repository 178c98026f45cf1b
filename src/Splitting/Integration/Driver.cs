using Splitting.Kernels;
using Splitting.Methods;
using Splitting.Operators;
using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Sets a run up from a user's arguments, and takes it from one requested time to the next.</summary>
internal sealed class Driver
{
    // With fewer outputs than this, landing on them costs less than keeping a trail of states.
    private const int ManyOutputs = 100;

    private readonly IMethod _method;
    private readonly SolveOptions _options;
    private readonly RunState _run;
    private readonly RunTerm[] _terms;
    private readonly int[] _purelyRelative;
    private readonly Trajectory _path;
    private readonly StepInterior _interior;
    private readonly EventScanner? _events;
    private readonly March _march;
    private readonly (Func<int>, Action<int>) _stopping;

    /// <summary>The run has no state until it is given one. It can be saved only if it has a memory.</summary>
    public Driver(SplitProblem problem, IMethod method, SolveOptions options, RunMemory? memory = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(method);
        OptionChecks.Stepping(options);
        (_method, _options, StateEvent[] events) = (method, options, OptionChecks.Events(options));
        bool adaptive = options.IsAdaptive,
            watches = options.WatchesEveryStep;
        var processor = new Processor(options.GivenThreads ?? problem.Ranks?.Threads ?? options.MaxThreads, options.VectorWidth)
        {
            Peers = problem.Ranks is null ? null : new Agreement(problem.Ranks),
        };
        _run = new RunState(processor, options.CancellationToken)
        {
            CanShortenSteps = adaptive,
            HasOneTerm = problem.Terms.Count == 1,
            Memory = memory,
        };
        _stopping = (_run.WishToStop, _run.Stop);
        Tolerances outer = OptionChecks.Tolerances(options, problem.Dimension, _run.Processor, out _purelyRelative);
        Tolerances inner = outer.ForInnerSolvers(options.InnerToleranceRatio);
        _terms = [.. problem.Terms.Select((term, i) => new RunTerm(term, new SolverContext(_run, inner, i, new TermCounters())))];
        var context = new StepperContext(_run, outer, _terms)
        {
            IsAdaptive = adaptive,
            InterpolatesOutput = watches || options is { OutputTimes: not null, AfterStep: null },
        };

        Stepper stepper = context.CreateStepper(method, nameof(method));
        if (adaptive && !stepper.IsExact)
            stepper = DoubledStepper.Around(stepper, context);
        _path = new Trajectory(context, stepper, new Breakpoints(OptionChecks.Breakpoints(options)), options);
        _interior = new StepInterior(_path, watches || options is { OutputTimes.Count: > ManyOutputs, AfterStep: null });
        _events = events.Length == 0 ? null : new EventScanner(events, _path, _interior);
        var limits = new Limits(_path, options);
        _march = adaptive
            ? new AdaptiveMarch(_path, _interior, _events, limits, options)
            : new FixedMarch(_path, _interior, _events, limits, options);
    }

    public double Time => _path.Time;

    public ReadOnlySpan<double> State => _path.State;

    /// <summary>Those of the last stretch.</summary>
    public EventRecord[] Events => _events?.Records ?? [];

    public SolveStatistics Statistics() =>
        new(
            _method,
            _path.Accepted,
            _path.Rejected,
            _run.Processor.Width,
            Array.ConvertAll(_terms, term => new TermStatistics(term.Name, term.Context.Counters))
        );

    public void Place(double t, ReadOnlySpan<double> y, string timeName, string stateName)
    {
        Errors.RequireFinite(t, timeName);
        Errors.RequireLength(y.Length, _path.State.Length, stateName);
        Errors.RequireFinite(y, stateName);
        foreach (int i in _purelyRelative)
        {
            if (y[i] == 0)
                throw Errors.Argument(
                    stateName,
                    $"{stateName}[{i}] is 0 and so is its AbsoluteTolerance; give a small positive tolerance."
                );
        }

        if (_path.Signs?.FirstNegative(y) is >= 0 and int negative)
            throw Errors.OutOfRange(
                stateName,
                $"{stateName}[{negative}] is {y[negative]}, but the options keep it non-negative; give 0 or more."
            );
        y.CopyTo(_path.State);
        _path.Time = t;
    }

    public void Reset(double t, ReadOnlySpan<double> y)
    {
        Place(t, y, nameof(t), nameof(y));
        _path.Accepted = _path.Rejected = 0;
        _path.Stepper.Reset();
        _march.Reset();
        foreach (RunTerm term in _terms)
        {
            term.Reset();
            term.Context.Counters.Clear();
        }
    }

    public void Resume(double t, ReadOnlySpan<double> y)
    {
        bool keepsTime = TimeWindow.Coincide(t, Time);
        Place(t, y, nameof(t), nameof(y));
        _path.Stepper.PassJump();
        _march.ForgetPath(keepsTime);
    }

    public void AdvanceTo(double end)
    {
        Begin(end, "t");
        Run(recorder: null);
    }

    public Solution Solve(double end)
    {
        Begin(end, "t1");
        var recorder = new Recorder(_path, _interior, _options);
        Run(recorder);
        recorder.RecordStop();
        return recorder.Collect(Statistics(), Events);
    }

    /// <summary>Saves the run, or loads one into this, which must be new.</summary>
    public void Persist(Archive archive)
    {
        archive.Expect(State.Length, "the dimension");
        archive.Expect(_terms.Length, "the number of terms");
        foreach (RunTerm term in _terms)
            archive.Expect(term.Name, "a term");
        archive.Expect(_method.GetType().Name, "the method");
        archive.Expect(_march is AdaptiveMarch ? "adaptive" : "fixed", "the step size");
        (_path.Time, _path.LastStep) = (archive.Value(_path.Time), archive.Value(_path.LastStep));
        archive.Values(_path.State);
        (_path.Accepted, _path.Rejected) = (archive.Value(_path.Accepted), archive.Value(_path.Rejected));
        archive.Values(_path.Stepper.History);
        _march.Persist(archive);
        archive.AfterLoading(() => Place(Time, State, "stream", "the saved state"));
        archive.AfterLoading(() => _run.Memory!.IsReplaying = true);
        _run.Memory!.Persist(archive);
        archive.AfterLoading(() => _run.Memory.IsReplaying = false);
        foreach (RunTerm term in _terms)
            term.Context.Counters.Persist(archive);
        archive.Finish();
    }

    private void Begin(double end, string name)
    {
        Errors.RequireFinite(end, name);
        if (!double.IsFinite(end - Time))
            throw Errors.OutOfRange(name, $"{name} is {end}, too far from {Time}; give a nearer time.");
        if (_path.Context.Tolerances.Reductions.Any(_run.CancellationToken.IsCancellationRequested))
            throw new OperationCanceledException(_run.CancellationToken);
        bool empty = TimeWindow.Coincide(Time, end);
        foreach (RunTerm term in _terms)
        {
            if (empty || end > Time || !term.Is(OperatorTraits.ForwardOnly))
                continue;
            throw Errors.OutOfRange(
                name,
                $"{name} is {end}, before {Time}, but term {term.Context.TermIndex} ({term.Name}) cannot run backward; give a later time. For a final value, such as a payoff, let t be the time that remains."
            );
        }

        _march.Begin(end);
        if (!empty && _path.LastStep * (end - Time) < 0)
        {
            _path.Stepper.Reset();
            _march.ForgetPath();
        }

        _path.Stretch = (Time, end);
    }

    private void Run(Recorder? recorder)
    {
        Agreement? peers = _run.Processor.Peers;
        Exception? agreed = null;
        peers?.Stopping = _stopping;
        try
        {
            if (TryMarch(recorder) is { } failure)
                throw agreed = failure;
        }
        catch (Exception fault) when (peers is not null && fault != agreed && fault != _run.Cancellation)
        {
            peers.Ranks.Abort(fault.ToString());
            throw;
        }
        finally
        {
            peers?.Stopping = null;
        }
    }

    /// <summary>Null if the run arrived.</summary>
    private IntegrationException? TryMarch(Recorder? recorder)
    {
        try
        {
            _march.Run(recorder);
            return null;
        }
        catch (RunStopped stop)
        {
            SolveStatistics statistics = Statistics();
            (Failure failure, Agreement? peers) = (
                Diagnosis.Complete(stop.Failure, _path, _options.TimeLimit),
                _run.Processor.Peers
            );
            string message = FailureMessage.For(failure, _terms, stop.Retries, _options);
            if (peers?.Best(failure.Component >= 0 ? 1 : 0, []) is { } rank)
                message = peers.TextOf(rank, failure.Component >= 0 ? $"On rank {rank}: {message}" : message);
            return new IntegrationException(message, failure.Kind, Time, [.. State])
            {
                PartialSolution = recorder?.Collect(statistics, Events),
            };
        }
    }
}
