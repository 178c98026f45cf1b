namespace Splitting.Integration;

/// <summary>Aims at a little less than the tolerance, by the power law of the estimate.</summary>
internal sealed class PowerLawSizer(SolveOptions options) : StepSizer(options)
{
    private const double Safety = 0.9;
    private const double MostGrowth = 5;
    private const double MostShrinkage = 0.1;
    private const double AfterFailure = 0.25;

    protected override double Stretch => 1.05;

    protected override double AfterAccepting(double size, double error, EstimatingStepper? stepper)
    {
        // A step that was cut short to land says little against the longer one that was planned.
        double most = Rejections > 0 ? size : Math.Max(MostGrowth * size, Size);
        return stepper is null
            ? most
            : size * stepper.Adjust(Math.Min(Safety * Math.Pow(error, -1.0 / stepper.ErrorOrder), most / size), accepted: true);
    }

    protected override double FactorAfterRejecting(double error, EstimatingStepper? stepper)
    {
        // After one rejection in vain the error is evidently not falling at the scheme's order.
        double order = Math.Min(stepper?.ErrorOrder ?? 1, Rejections == 0 ? int.MaxValue : 2);
        double factor = double.IsNaN(error) ? AfterFailure : Math.Max(Safety * Math.Pow(error, -1 / order), MostShrinkage);
        return stepper?.Adjust(factor, accepted: false) ?? factor;
    }
}
