using Splitting.Kernels;
using Splitting.Methods;
using Splitting.Operators;

namespace Splitting.Integration;

/// <summary>Sets a run up from a user's arguments, and takes it from one requested time to the next.</summary>
internal sealed class Driver
{
    private readonly IMethod _method;
    private readonly RunState _run;
    private readonly RunTerm[] _terms;
    private readonly int[] _purelyRelative;
    private readonly Trajectory _path;
    private readonly IMarch _march;

    public Driver(SplitProblem problem, IMethod method, ReadOnlySpan<double> y0, double t0, SolveOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(method);
        OptionChecks.Stepping(options);
        _method = method;
        bool adaptive = options is { Steps: null, StepSize: null };
        _run = new RunState(new Processor(options.MaxThreads, options.VectorWidth), options.CancellationToken)
        {
            CanShortenSteps = adaptive,
            HasOneTerm = problem.Terms.Count == 1,
        };
        Tolerances outer = OptionChecks.Tolerances(options, problem.Dimension, _run.Processor, out _purelyRelative);
        Tolerances inner = outer.ForInnerSolvers(options.InnerToleranceRatio);
        _terms = [.. problem.Terms.Select((term, i) => new RunTerm(term, new SolverContext(_run, inner, i, new TermCounters())))];
        var context = new StepperContext(_run, outer, _terms)
        {
            IsAdaptive = adaptive,
            InterpolatesOutput = options is { OutputTimes: not null, AfterStep: null },
        };

        Stepper stepper = context.CreateStepper(method, nameof(method));
        if (adaptive && !stepper.IsExact)
            stepper = DoubledStepper.Around(stepper, context);
        _path = new Trajectory(context, stepper, _terms, new Breakpoints(OptionChecks.Breakpoints(options)), options);
        _march = adaptive ? new AdaptiveMarch(_path, context, options) : new FixedMarch(_path, options);
        Load(t0, y0, nameof(t0), nameof(y0));
    }

    public double Time => _path.Time;

    public ReadOnlySpan<double> State => _path.State;

    public SolveStatistics Statistics() =>
        new(
            _method,
            _path.Accepted,
            _path.Rejected,
            _run.Processor.Width,
            Array.ConvertAll(_terms, term => new TermStatistics(term.Name, term.Context.Counters))
        );

    public bool Threw(IntegrationException failure) => failure == _path.Thrown;

    public void Reset(double t, ReadOnlySpan<double> y, string timeName, string stateName)
    {
        Load(t, y, timeName, stateName);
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
        Load(t, y, nameof(t), nameof(y));
        _path.Stepper.PassJump();
    }

    /// <summary>Sets the end of the next stretch of the run.</summary>
    public void Begin(double end, string name)
    {
        Errors.RequireFinite(end, name);
        if (!double.IsFinite(end - Time))
            throw Errors.OutOfRange(name, $"{name} is {end}, too far from {Time}; give a nearer time.");
        _run.CancellationToken.ThrowIfCancellationRequested();
        bool empty = TimeWindow.Coincide(Time, end);
        foreach (RunTerm term in _terms)
        {
            if (empty || end > Time || !term.Is(OperatorTraits.ForwardOnly))
                continue;
            throw Errors.OutOfRange(
                name,
                $"{name} is {end}, before {Time}, but term {term.Context.TermIndex} ({term.Name}) cannot run backward; give a later time."
            );
        }

        _march.Begin(end);
        if (!empty && _path.LastStep * (end - Time) < 0)
            _path.Stepper.Reset();
        _path.Stretch = (Time, end);
    }

    /// <summary>The state at a time in the stretch, in a new array. Times must come in the run's direction.</summary>
    public double[] StateAt(double time)
    {
        (double start, double end) = _path.Stretch;
        time = Math.Clamp(time, Math.Min(start, end), Math.Max(start, end));
        _march.AdvanceTowards(time);
        return _march.StateAt(time);
    }

    public void Finish()
    {
        _march.AdvanceTowards(_path.Stretch.End);
        _path.Time = _path.Stretch.End;
    }

    private void Load(double t, ReadOnlySpan<double> y, string timeName, string stateName)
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

        y.CopyTo(_path.State);
        _path.Time = t;
    }
}
