namespace Splitting.Methods;

/// <summary>
/// Duarte and Emmett's error estimate for a plain splitting: three splitting steps to the Radau nodes, and by how much they
/// miss the quadrature of F there.
/// </summary>
internal sealed class QuadratureEstimator(IMethod splitting, StepperContext context) : EstimatingStepper
{
    private readonly DcsStepper _predictor = new(
        new DeferredCorrectionSplitting
        {
            Propagator = splitting,
            Corrections = 0,
            Filtered = false,
        },
        context,
        useStandIns: false
    );

    private double _error;

    public override int Order => _predictor.Order;

    public override int ErrorOrder => Order + 1;

    // F itself is in the estimate, so a wrong balance shows.
    public override bool NeedsAudit => false;

    /// <summary>The splitting's stepper, or this estimator round it if the run is adaptive and has asked for it.</summary>
    public static Stepper IfChosen(SplittingErrorEstimate choice, IMethod splitting, Stepper plain, StepperContext context) =>
        !Enum.IsDefined(choice) ? throw Errors.OutOfRange("method", $"ErrorEstimate is {choice}; give one of its named values.")
        : choice == SplittingErrorEstimate.Quadrature && context.IsAdaptive && !plain.IsExact
            ? new QuadratureEstimator(splitting, context)
        : plain;

    public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next) =>
        _predictor.TryStep(t, h, y, next) && _predictor.TryMeasure(out _error);

    public override double ErrorNorm(ReadOnlySpan<double> y, ReadOnlySpan<double> next) => _error;
}
