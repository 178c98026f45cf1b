using Splitting.Persistence;

namespace Splitting.Integration;

/// <summary>The rules of Ayati and Dupont's section 4. The stepper hears of each outcome, but has no say in the size.</summary>
internal sealed class AyatiDupontSizer(SolveOptions options) : StepSizer(options)
{
    private const int Hold = 3;

    private static readonly double Sigma = Math.Pow(2, 0.25);

    // Accepted steps in a row, up to the hold.
    private int _streak = Hold;

    // Without any slack, rounding could leave the second half of a landing too long, and halve it again.
    protected override double Stretch => 1 + 1e-9;

    public override void Reset()
    {
        base.Reset();
        _streak = Hold;
    }

    public override void Persist(Archive archive)
    {
        base.Persist(archive);
        _streak = archive.Value(_streak, 0, Hold);
    }

    protected override double AfterAccepting(double size, double error, EstimatingStepper? stepper)
    {
        _streak = Math.Min(_streak + 1, Hold);
        double factor =
            error > 0.75 ? 1 / Sigma
            : error < 0.25 && _streak == Hold ? Sigma
            : 1;
        stepper?.Adjust(factor, accepted: true);
        return size * factor;
    }

    protected override double FactorAfterRejecting(double error, EstimatingStepper? stepper)
    {
        _streak = 0;
        stepper?.Adjust(0.5, accepted: false);
        return 0.5;
    }
}
