namespace Splitting.Integration;

/// <summary>Chooses the sizes of an adaptive run's steps from their errors.</summary>
internal sealed class StepController(double? initialStep, double maxStep)
{
    private const double Safety = 0.9,
        MostGrowth = 5,
        MostShrinkage = 0.1,
        AfterFailure = 0.25,
        Stretch = 1.05;
    private const int FailureLimit = 12,
        RejectionLimit = 50;

    private int _failures;

    /// <summary>The size of the next attempt, or 0 if it has yet to be estimated.</summary>
    public double Size { get; set; } = initialStep ?? 0;

    /// <summary>The rejections since the last accepted step.</summary>
    public int Rejections { get; private set; }

    public void Reset() => (Size, Rejections, _failures) = (initialStep ?? 0, 0, 0);

    /// <summary>A first step that changes the state by about 1%, from the sum of the terms' slopes.</summary>
    public void Estimate(StepperContext context, double t, ReadOnlySpan<double> y, double span, Span<double> scratch)
    {
        double slope = 0;
        for (int i = 0; i < context.Terms.Count; i++)
        {
            context.Terms[i].Evaluate(t, y, scratch);
            slope += context.Tolerances.Norm(scratch, y, y);
        }

        double time = Math.Max(context.Tolerances.Norm(y, y, y), 100) / slope;
        Size = Math.Max(time < span ? 0.01 * time : 0.01 * span, 1e-12 * span);
    }

    /// <summary>The end of the next attempt. Two equal steps reach a stop that is a little too far for one.</summary>
    public double NextTime(double t, double stop)
    {
        double remaining = Math.Abs(stop - t),
            size = Math.Max(Math.Min(Size, maxStep), 16 * TimeWindow.Ulp(t));
        return Math.Min(Stretch * size, Math.Max(maxStep * (1 + 1e-9), size)) >= remaining
            ? stop
            : t + Math.CopySign(Math.Min(size, remaining / 2), stop - t);
    }

    public void Accept(double h, double error, EstimatingStepper? stepper)
    {
        // A step that was cut short to land says little against the longer one that was planned.
        double most = Rejections > 0 ? Math.Abs(h) : Math.Max(MostGrowth * Math.Abs(h), Size);
        double factor = Math.Min(Safety * Math.Pow(error, -1.0 / (stepper?.ErrorOrder ?? 1)), most / Math.Abs(h));
        (Size, Rejections, _failures) = (stepper is null ? most : Math.Abs(h) * stepper.Adjust(factor, accepted: true), 0, 0);
    }

    /// <summary>
    /// Shortens the step. <paramref name="error"/> is NaN if the step failed. False if there is no use in going on.
    /// </summary>
    public bool TryReject(double t, double h, double error, EstimatingStepper? stepper)
    {
        // After one rejection in vain the error is evidently not falling at the scheme's order.
        double order = Math.Min(stepper?.ErrorOrder ?? 1, Rejections == 0 ? int.MaxValue : 2);
        double factor = double.IsNaN(error) ? AfterFailure : Math.Max(Safety * Math.Pow(error, -1 / order), MostShrinkage);
        Size = Math.Abs(h) * (stepper?.Adjust(factor, accepted: false) ?? factor);
        _failures += double.IsNaN(error) ? 1 : 0;
        return ++Rejections <= RejectionLimit && _failures <= FailureLimit && Size >= 16 * TimeWindow.Ulp(t);
    }

    /// <summary>A lone flow that failed part of the way has shown how far it can get.</summary>
    public void StopShortOf(double t, double h, Failure failure)
    {
        double reached = (failure.Time - t) / h;
        if (failure.Kind != FailureKind.Unknown && reached is > 0 and < 1)
            Size = Math.Max(Safety * reached, 1e-4) * Math.Abs(h);
    }

    /// <summary>Lets a host code try again after a failure.</summary>
    public void Forgive() => (Rejections, _failures) = (0, 0);
}
