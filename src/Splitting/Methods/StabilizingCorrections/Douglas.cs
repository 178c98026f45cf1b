using Splitting.Methods;

namespace Splitting;

/// <summary>Where <see cref="Douglas"/> takes a second look at the explicit terms, which gives them order 2.</summary>
public enum ExplicitCorrection
{
    /// <summary>Nowhere: they get forward Euler.</summary>
    None,

    /// <summary>Before the sweep: Hundsdorfer's (4.12).</summary>
    BeforeSweep,

    /// <summary>After it: (4.13). Ending on an explicit update costs accuracy on stiff problems.</summary>
    AfterSweep,
}

/// <summary>
/// The Douglas scheme: forward Euler, then one implicit correction for each stiff term. It has order 2 for θ = ½ if no term
/// is explicit or <see cref="ExplicitCorrection"/> is set, and otherwise order 1.
/// </summary>
public sealed record Douglas : AdiMethod
{
    /// <summary>Any value above 0; by default ½. Stability for stiff terms needs ½ or more.</summary>
    public double Theta { get; init; } = 0.5;

    /// <summary>Replaces each implicit equation by one linear solve, with the Jacobian at <c>(t + h/2, y)</c>.</summary>
    public bool Linearized { get; init; }

    /// <summary>By default none.</summary>
    public ExplicitCorrection ExplicitCorrection { get; init; }

    internal static Stepper Plain(CorrectionSweep sweep, double theta) =>
        new Steps(sweep, theta, linearized: false, ExplicitCorrection.None);

    private protected override Stepper CreateStepper(CorrectionSweep sweep) =>
        Enum.IsDefined(ExplicitCorrection)
            ? new Steps(sweep, Checked(Theta), Linearized, ExplicitCorrection)
            : throw Errors.OutOfRange("method", $"ExplicitCorrection is {ExplicitCorrection}; give one of its named values.");

    private sealed class Steps(CorrectionSweep sweep, double theta, bool linearized, ExplicitCorrection correction)
        : DouglasStage(sweep, theta, linearized)
    {
        public override int Order => Theta == 0.5 && (Sweep.Explicit is null || correction != ExplicitCorrection.None) ? 2 : 1;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            if (!TryPredict(t, h, y))
                return false;
            if (correction == ExplicitCorrection.BeforeSweep)
            {
                Sweep.Vectors.AddScaled(y, 1, Sweep.Increment, next);
                AddExplicitChange(h / 2, t + h, next, Sweep.Increment);
            }

            if (!TryCorrect(t, h, y, next))
                return false;
            if (correction == ExplicitCorrection.AfterSweep)
                AddExplicitChange(h / 2, t + h, next, next);
            return true;
        }
    }
}
