using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Steps sized by their error. It passes an output where the inside of the step is known, and otherwise lands on it.</summary>
internal sealed class AdaptiveMarch(
    Trajectory path,
    StepInterior interior,
    EventScanner? events,
    Limits limits,
    SolveOptions options
) : March(path, interior, events, limits)
{
    private readonly StepperContext _context = path.Context;
    private readonly StepSizer _controller =
        options.Controller == StepController.AyatiDupont && path.Stepper is EstimatingStepper
            ? new AyatiDupontSizer(options)
            : new PowerLawSizer(options);

    // Null if the stepper has no error of its own.
    private readonly EstimatingStepper? _estimating = path.Stepper as EstimatingStepper;
    private readonly FastScaleAudit? _audit = path.Stepper is EstimatingStepper { NeedsAudit: true } blind
        ? new(blind, path.Context)
        : null;
    private readonly ApproximationAudit? _approximation = ApproximationAudit.For(path.Context);

    public override void Begin(double end) => _controller.Forgive();

    public override void Reset()
    {
        base.Reset();
        _controller.Reset();
        _audit?.Reset();
    }

    public override void Persist(Archive archive)
    {
        base.Persist(archive);
        archive.Expect((int)options.Controller, "the number of the Controller");
        _controller.Persist(archive);
        _audit?.Persist(archive);
    }

    protected override void Advance()
    {
        var guard = new CrawlGuard(Path.Time, _context.Run.Work);
        while (!Path.HasReached(Path.Stretch.End) && !HasStopped)
        {
            double output = Recorder?.NextTime ?? Path.Stretch.End;
            bool passes = Recorder is { MayInterpolate: true } && (WatchesEveryStep || Interior.Reaches(output));
            double stop = Path.Breakpoints.NextStop(Path.Time, passes ? Path.Stretch.End : output);
            if (_controller.Size == 0)
                ChooseFirstStep(stop);
            Limits.CheckCount();
            Attempt(stop, passes || WatchesEveryStep ? Interior.LongestStep : double.PositiveInfinity);
            if (!guard.IsHopeless(Path.Time, stop, ++_context.Run.Work) || options is not { StepLimit: null, TimeLimit: null })
                continue;
            Failure known = _context.Run.Failure;
            throw new RunStopped(
                known.Kind == FailureKind.TooManySteps ? known : new(FailureKind.TooManySteps, Term: -1, Path.Time)
            );
        }
    }

    private void ChooseFirstStep(double stop)
    {
        _context.Run.Window = Path.Breakpoints.Window(Path.Time, stop);
        _context.Run.BeginStep(Path.Time, Path.State);
        if (_estimating is null && !WatchesEveryStep && !Limits.AreSet)
            _controller.Size = double.MaxValue;
        else
            _controller.Estimate(_context, Path.Time, Path.State, Math.Abs(Path.Stretch.End - Path.Time), Path.Next);
    }

    private void Attempt(double stop, double longest)
    {
        (double from, long work) = (Path.Time, _context.Run.Work);
        double t = _controller.NextTime(from, stop, longest),
            h = t - from,
            size = Math.Min(Math.Abs(h), Math.Min(_controller.Size, longest));
        double error = Path.TryStep(h, t) ? 0 : double.NaN;
        (work, bool isKept) = (_context.Run.Work - work, false);
        try
        {
            error = error == 0 ? _estimating?.ErrorNorm(Path.State, Path.Next) ?? 0 : error;
            bool holdsOutput = Recorder?.HasOutputBefore(t, Slack) == true;
            if (error <= 1 && _audit?.Check(t, h, Path.Next, lands: t == stop || holdsOutput) is { } missed)
                (h, error) = missed;
            if (error <= 1 && _approximation?.Freezes(from, h, Path.State) == true)
                throw new RunStopped(new(FailureKind.Frozen, Term: 0, from));
            isKept = error <= 1 && Interior.TryCover(t, isNeeded: WatchesEveryStep || holdsOutput);
        }
        finally
        {
            if (!isKept)
                Path.TakeBack();
        }

        if (!isKept)
        {
            Path.Rejected++;
            Limits.CheckSize(size, isKept, work);
            if (!(error <= 1))
                Reject(h, error);
            return;
        }

        _controller.Accept(h, error, _estimating);
        if (_estimating is null && Limits.AreSet)
            _controller.Size = Math.Min(_controller.Size, Limits.Pace(h, work));
        Accept(t, h);
        if (!Path.HasReached(Path.Stretch.End) && !HasStopped)
            Limits.CheckSize(Math.Abs(h), isKept, work);
    }

    private void Reject(double h, double error)
    {
        if (error > 1)
            _context.Run.Failure = new Failure(FailureKind.StepTooSmall, Term: -1, Path.Time);
        if (!_controller.TryReject(Path.Time, h, error, _estimating))
            throw new RunStopped(_context.Run.Failure, _controller.Rejections - 1);
        if (_estimating is null)
            _controller.StopShortOf(Path.Time, h, _context.Run.Failure);
    }
}
