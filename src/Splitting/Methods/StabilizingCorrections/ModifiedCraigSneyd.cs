using Splitting.Methods;

namespace Splitting;

/// <summary>In 't Hout and Welfert's modified Craig–Sneyd scheme, which has order 2 for any θ.</summary>
public sealed record ModifiedCraigSneyd : AdiMethod
{
    /// <summary>
    /// Any value above 0; by default ⅓, the least that is stable with mixed derivatives in 2D. In 3D they need 6/13.
    /// </summary>
    public double Theta { get; init; } = 1.0 / 3;

    private protected override Stepper CreateStepper(CorrectionSweep sweep) => new Steps(sweep, Checked(Theta));

    private sealed class Steps(CorrectionSweep sweep, double theta) : DouglasStage(sweep, theta, linearized: false)
    {
        private readonly Slopes _end = new(sweep);

        public override int Order => 2;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            if (!TryPredict(t, h, y) || !TryCorrect(t, h, y, next) || !_end.TryEvaluate(t + h, next))
                return false;
            Sweep.Vectors.Combine((0.5 + Theta) * h, Start.Total, (0.5 - Theta) * h, _end.Total, Sweep.Increment);
            if (Sweep.Explicit is not null)
                Sweep.Vectors.Combine(Theta * h, _end.Explicit, -Theta * h, Start.Explicit, 1, Sweep.Increment, Sweep.Increment);
            return TryCorrect(t, h, y, next);
        }
    }
}
