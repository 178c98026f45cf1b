using Splitting.Methods;

namespace Splitting;

/// <summary>
/// The Craig–Sneyd scheme, for mixed derivatives in F₀: a Douglas step, and the same again with F₀ corrected by it. It has
/// order 2 for θ = ½, and otherwise 1.
/// </summary>
public sealed record CraigSneyd : AdiMethod
{
    /// <summary>Any value above 0; by default ½.</summary>
    public double Theta { get; init; } = 0.5;

    private protected override Stepper CreateStepper(CorrectionSweep sweep) => new Steps(sweep, Checked(Theta));

    private sealed class Steps(CorrectionSweep sweep, double theta) : DouglasStage(sweep, theta, linearized: false)
    {
        public override int Order => Theta == 0.5 ? 2 : 1;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            if (!TryPredict(t, h, y) || !TryCorrect(t, h, y, next))
                return false;
            if (Sweep.Explicit is null)
                return true;
            Sweep.Vectors.Scale(h, Start.Total, Sweep.Increment);
            AddExplicitChange(h / 2, t + h, next, Sweep.Increment);
            return TryCorrect(t, h, y, next);
        }
    }
}
