namespace Splitting.Integration;

/// <summary>Steps sized by their error. It lands on each output, or passes it if the stepper can interpolate.</summary>
internal sealed class AdaptiveMarch(Trajectory path, StepperContext context, SolveOptions options) : IMarch
{
    private readonly StepSizer _controller =
        options.Controller == StepController.AyatiDupont && path.Stepper is EstimatingStepper
            ? new AyatiDupontSizer(options)
            : new PowerLawSizer(options);

    // Null if the stepper has no error of its own.
    private readonly EstimatingStepper? _estimating = path.Stepper as EstimatingStepper;
    private readonly IInterpolatingStepper? _interpolating = context.InterpolatesOutput
        ? path.Stepper as IInterpolatingStepper
        : null;
    private readonly FastScaleAudit? _audit = path.Stepper is EstimatingStepper { NeedsAudit: true } blind
        ? new(blind, context)
        : null;
    private readonly ApproximationAudit? _approximation = ApproximationAudit.For(context);

    public void Begin(double end) => _controller.Forgive();

    public void AdvanceTowards(double time)
    {
        while (!path.HasReached(time))
        {
            double stop = path.Breakpoints.NextStop(path.Time, _interpolating is null ? time : path.Stretch.End);
            if (_controller.Size == 0)
                ChooseFirstStep(stop);
            var guard = new CrawlGuard(path.Time, context.Run.Work);
            while (!path.HasReached(stop) && !path.HasReached(time))
            {
                Attempt(stop);
                if (!guard.IsHopeless(path.Time, stop, ++context.Run.Work))
                    continue;
                if (context.Run.Failure.Kind != FailureKind.TooManySteps)
                    context.Run.Failure = new Failure(FailureKind.TooManySteps, Term: -1, path.Time);
                throw path.Failed(retries: 0);
            }
        }
    }

    public double[] StateAt(double time)
    {
        double[] state = [.. path.State.Span];
        if (path.Accepted > 0 && !TimeWindow.Coincide(path.Time, time))
            _interpolating?.Interpolate(time, state);
        return state;
    }

    public void Reset()
    {
        _controller.Reset();
        _audit?.Reset();
    }

    private void ChooseFirstStep(double stop)
    {
        context.Run.Window = path.Breakpoints.Window(path.Time, stop);
        context.Run.BeginStep(path.Time, path.State);
        if (_estimating is null)
            _controller.Size = double.MaxValue;
        else
            _controller.Estimate(context, path.Time, path.State, Math.Abs(path.Stretch.End - path.Time), path.Next);
    }

    private void Attempt(double stop)
    {
        double from = path.Time,
            t = _controller.NextTime(from, stop),
            h = t - from;
        double error = !path.TryStep(from, h, t, path.State) ? double.NaN : _estimating?.ErrorNorm(path.State, path.Next) ?? 0;
        if (error <= 1 && _audit?.Check(t, h, path.Next, lands: t == stop) is { } missed)
            (h, error) = missed;
        if (error <= 1 && _approximation?.Freezes(from, h, path.State) == true)
        {
            path.TakeBack();
            context.Run.Failure = new Failure(FailureKind.Frozen, Term: 0, from);
            throw path.Failed(retries: 0);
        }

        if (error <= 1)
        {
            _controller.Accept(h, error, _estimating);
            path.Accept(t, h);
            return;
        }

        path.Rejected++;
        path.TakeBack();
        if (error > 1)
            context.Run.Failure = new Failure(FailureKind.StepTooSmall, Term: -1, from);
        if (!_controller.TryReject(from, h, error, _estimating))
            throw path.Failed(_controller.Rejections - 1);
        if (_estimating is null)
            _controller.StopShortOf(from, h, context.Run.Failure);
    }
}
