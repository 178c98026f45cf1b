using Splitting.Methods;

namespace Splitting;

/// <summary>
/// The Hundsdorfer–Verwer scheme, of order 2 for any θ: a Douglas step, then the trapezoidal rule with it and a second sweep.
/// It is the most robust of the family with advection.
/// </summary>
public sealed record HundsdorferVerwer : AdiMethod
{
    /// <summary>
    /// Any value above 0; by default ½ + √3/6, the least at which two stiff terms are stable in the whole left
    /// half-plane.
    /// </summary>
    public double Theta { get; init; } = 0.5 + Math.Sqrt(3) / 6;

    /// <inheritdoc cref="Douglas.Linearized"/>
    public bool Linearized { get; init; }

    private protected override Stepper CreateStepper(CorrectionSweep sweep) => new Steps(sweep, Checked(Theta), Linearized);

    private sealed class Steps(CorrectionSweep sweep, double theta, bool linearized)
        : DouglasStage(sweep, theta, linearized, keepsExplicit: false)
    {
        private readonly Slopes _end = new(sweep, keepsExplicit: false);

        public override int Order => 2;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            if (!TryPredict(t, h, y) || !TryCorrect(t, h, y, next) || !_end.TryEvaluate(t + h, next))
                return false;
            Sweep.Vectors.Combine(h / 2, Start.Total, h / 2, _end.Total, -1, Sweep.Increment, Sweep.Increment);
            bool solved = TimeDerivatives is null
                ? Sweep.TryCorrect(t + h, Theta * h, next, _end)
                : Sweep.TryCorrectLinearly(Theta * h, weight: 0, TimeDerivatives);
            if (solved)
                Sweep.Vectors.AddScaled(next, 1, Sweep.Increment, next);
            return solved;
        }
    }
}
