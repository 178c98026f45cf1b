using Splitting.Kernels;
using Splitting.Methods;

namespace Splitting;

/// <summary>
/// Yanenko's locally one-dimensional scheme: the trapezoidal rule for each term in turn, in reverse on every second step. It
/// has order 2 on ODEs, but drifts from steady states and falls to about ½ with time-dependent boundary data.
/// </summary>
public sealed record Yanenko : AdiMethod
{
    private protected override Stepper CreateStepper(CorrectionSweep sweep) => new Steps(sweep);

    private sealed class Steps(CorrectionSweep sweep) : Stepper
    {
        private readonly Term[] _terms = sweep.Explicit is null ? sweep.Stiff : [sweep.Explicit, .. sweep.Stiff];
        private readonly double[] _isReversed = [0];

        public override int Order => 2;

        public override Span<double> History => _isReversed;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            (AlignedArray b, AlignedArray slope, bool reversed) = (sweep.Increment, sweep.Scratch, _isReversed[0] != 0);
            y.CopyTo(next);
            for (int k = 0; k < _terms.Length; k++)
            {
                Term term = _terms[reversed ? ^(k + 1) : k];
                if (!term.TryEvaluate(t, next, slope))
                    return false;
                sweep.Vectors.AddScaled(next, h / 2, slope, b);
                if (term != sweep.Explicit)
                {
                    if (!term.TrySolve(t + h, h / 2, b, next))
                        return false;
                    continue;
                }

                sweep.Vectors.AddScaled(next, h, slope, next);
                term.Evaluate(t + h, next, slope);
                sweep.Vectors.AddScaled(b, h / 2, slope, next);
            }

            _isReversed[0] = reversed ? 0 : 1;
            return true;
        }
    }
}
