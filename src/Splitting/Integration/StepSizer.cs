using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>Chooses the sizes of an adaptive run's steps from their errors, where an error of 1 is the tolerance.</summary>
internal abstract class StepSizer(SolveOptions options)
{
    private const int RejectionLimit = 50;

    // Failed steps may shrink by this factor in all before the run gives up.
    private const double FailureLimit = 1.0 / (1 << 24);

    private double _shrinkageByFailures = 1;

    /// <summary>The size of the next attempt, or 0 if it has yet to be estimated.</summary>
    public double Size { get; set; } = options.InitialStep ?? 0;

    /// <summary>The rejections since the last accepted step.</summary>
    public int Rejections { get; private set; }

    protected double MaxStep { get; } = options.MaxStep ?? double.PositiveInfinity;

    public virtual void Reset() => (Size, Rejections, _shrinkageByFailures) = (options.InitialStep ?? 0, 0, 1);

    public virtual void Persist(Archive archive) => Size = archive.Value(Size);

    /// <summary>A first step that changes the state by about 1%, from the sum of the terms' slopes.</summary>
    public void Estimate(StepperContext context, double t, ReadOnlySpan<double> y, double span, Span<double> scratch)
    {
        double slope = context.Speed(t, y, scratch);
        double time = Math.Max(context.Tolerances.Norm(y, y, y), 100) / slope;
        Size = Math.Max(time < span ? 0.01 * time : 0.01 * span, 1e-12 * span);
    }

    /// <summary>The end of the next attempt. Two equal steps reach a stop that is a little too far for one.</summary>
    public double NextTime(double t, double stop, double longest)
    {
        double remaining = Math.Abs(stop - t);
        double size = Math.Max(
            Math.Min(Math.Min(Size, longest), MaxStep),
            Math.Max(options.MinStep ?? 0, 16 * TimeWindow.Ulp(t))
        );
        return Math.Min(Stretch * size, Math.Max(MaxStep * (1 + 1e-9), size)) >= remaining
            ? stop
            : t + Math.CopySign(Math.Min(size, remaining / 2), stop - t);
    }

    public void Accept(double h, double error, EstimatingStepper? stepper) =>
        (Size, Rejections, _shrinkageByFailures) = (AfterAccepting(Math.Abs(h), error, stepper), 0, 1);

    /// <summary>
    /// Shortens the step. <paramref name="error"/> is NaN if the step failed. False if there is no use in going on.
    /// </summary>
    public bool TryReject(double t, double h, double error, EstimatingStepper? stepper)
    {
        double factor = FactorAfterRejecting(error, stepper);
        Size = Math.Abs(h) * factor;
        _shrinkageByFailures *= double.IsNaN(error) ? Math.Min(factor, 0.5) : 1;
        return ++Rejections <= RejectionLimit && _shrinkageByFailures >= FailureLimit && Size >= 16 * TimeWindow.Ulp(t);
    }

    /// <summary>A lone flow that failed part of the way has shown how far it can get.</summary>
    public void StopShortOf(double t, double h, Failure failure)
    {
        double reached = (failure.Time - t) / h;
        if (failure.Kind != FailureKind.Unknown && reached is > 0 and < 1)
            Size = Math.Max(0.9 * reached, 1e-4) * Math.Abs(h);
    }

    /// <summary>Lets a host code try again after a failure.</summary>
    public void Forgive() => (Rejections, _shrinkageByFailures) = (0, 1);

    /// <summary>How far a step may be lengthened to land.</summary>
    protected abstract double Stretch { get; }

    /// <summary>The next size. The stepper is null if it has no error of its own.</summary>
    protected abstract double AfterAccepting(double size, double error, EstimatingStepper? stepper);

    protected abstract double FactorAfterRejecting(double error, EstimatingStepper? stepper);
}
