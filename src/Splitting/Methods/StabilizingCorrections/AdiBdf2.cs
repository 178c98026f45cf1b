using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Hundsdorfer's scheme (3.1), of order 2: two-step BDF with F extrapolated, and a correction for each stiff term. Steps may
/// vary. With two or more stiff terms it is stable only near the negative real axis. The first step is Douglas with θ = 1.
/// </summary>
public sealed record AdiBdf2 : AdiMethod
{
    private protected override Stepper CreateStepper(CorrectionSweep sweep) => new Steps(sweep);

    private sealed class Steps(CorrectionSweep sweep) : Stepper
    {
        private readonly Slopes _slopes = new(sweep, keepsAll: true);

        // The last step's size, and then the state, F and each stiff term at its start.
        private readonly double[] _history = new double[Sizes.Of(2 + sweep.Stiff.Length, sweep.Context.Dimension, 1)];

        public override int Order => 2;

        public override Span<double> History => _history;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            // A step ratio of 0 gives the starting step, which also serves after a sliver that says nothing of the slope.
            double ratio = h / _history[0] is > 0 and < 100 ? h / _history[0] : 0,
                gamma = h * (1 + ratio) / (1 + 2 * ratio);
            if (!_slopes.TryEvaluate(t, y))
                return false;
            (_history[0], _slopes.Time) = (h, double.NaN);
            Extrapolate(_slopes.Total, 1, ratio);
            for (int j = 0; j < _slopes.Stiff.Length; j++)
                Extrapolate(_slopes.Stiff[j], 2 + j, ratio);

            sweep.Vectors.Subtract(y, Before(0), sweep.Increment);
            sweep.Vectors.Combine(ratio * ratio / (1 + 2 * ratio), sweep.Increment, gamma, _slopes.Total, sweep.Increment);
            y.CopyTo(Before(0));
            if (!sweep.TryCorrect(t + h, gamma, y, _slopes))
                return false;
            sweep.Vectors.AddScaled(y, 1, sweep.Increment, next);
            return true;
        }

        private Span<double> Before(int vector) => _history.AsSpan(1 + vector * sweep.Context.Dimension, sweep.Context.Dimension);

        /// <summary>Carries a slope on to the end of the step, and keeps it for the next.</summary>
        private void Extrapolate(Span<double> slope, int vector, double ratio)
        {
            sweep.Vectors.Subtract(slope, Before(vector), sweep.Scratch);
            slope.CopyTo(Before(vector));
            sweep.Vectors.AddScaled(slope, ratio, sweep.Scratch, slope);
        }
    }
}
