using Splitting.Methods;
using Splitting.Operators;

namespace Splitting;

/// <summary>
/// Ayati and Dupont's method, of order 2. It takes one step S and two half steps D of the θ method on the sum of all terms,
/// explicit ones included, and goes on from <c>2D − S</c>. Its error estimate is <c>D − S</c>.
/// </summary>
/// <remarks>It is L-stable at θ = 1, and A-stable from θ = ⅔.</remarks>
public sealed record StepDoubling : IMethod
{
    /// <summary>From ⅔ to 1. The default is 1, backward Euler.</summary>
    public double Theta { get; init; } = 1;

    /// <summary>
    /// False goes on from D, which has order 1 unless θ = ½. At θ = 1 that keeps values non-negative where backward Euler does,
    /// and the extrapolation may not. The default is true.
    /// </summary>
    public bool Extrapolate { get; init; } = true;

    /// <summary>Accepts any θ from 0 to 1, though long steps then amplify stiff components.</summary>
    public bool AllowUnstableTheta { get; init; }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (Theta is not (>= 0 and <= 1))
            throw Errors.OutOfRange("method", $"Theta is {Theta}; give a value from 2/3 to 1.");
        double q = (1 - Theta) / Theta;
        double stiffFactor = Extrapolate ? 2 * q * q + q : q * q;
        if (stiffFactor > 1 + 1e-12 && !AllowUnstableTheta)
        {
            throw Errors.OutOfRange(
                "method",
                $"Theta is {Theta}, so each step multiplies stiff components by {stiffFactor:G3}; give {(Extrapolate ? "2/3" : "1/2")} or more, or set AllowUnstableTheta."
            );
        }

        StepperContext whole = context.With([CombinedTerms.Of([.. context.Terms])]);
        var steps = new ThetaSteps(whole, Theta);
        return Extrapolate ? new ExtrapolatedStepper(steps, whole, assumedOrder: 1) : new DoubledStepper(steps, whole);
    }

    /// <summary>Whole steps and half steps have a solver each, so both keep their factors while the step size stands.</summary>
    private sealed class ThetaSteps(StepperContext context, double theta) : Stepper
    {
        private readonly IImplicitSolver _whole = context.Terms[0].CreateImplicitSolver();
        private readonly IImplicitSolver _halves = context.Terms[0].CreateImplicitSolver();
        private readonly double[] _b = new double[context.Dimension];

        public override int Order => theta == 0.5 ? 2 : 1;

        public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next) =>
            TryStep(_whole, t, h, y, next);

        public override void Reset()
        {
            _whole.Reset();
            _halves.Reset();
        }

        internal override bool TrySteps(
            double t,
            double h,
            int count,
            ReadOnlySpan<double> y,
            Span<double> next,
            Span<double> scratch
        )
        {
            for (int i = 0; i < count; i++)
            {
                if (!TryStep(_halves, t + i * h, h, i == 0 ? y : next, next))
                    return false;
            }

            return true;
        }

        private bool TryStep(IImplicitSolver solver, double t, double h, ReadOnlySpan<double> y, Span<double> next)
        {
            Term term = context.Terms[0];
            if (theta < 1)
                term.Evaluate(t, y, _b);
            context.Vectors.AddScaled(y, (1 - theta) * h, theta < 1 ? _b : y, _b);
            y.CopyTo(next);
            return (theta == 1 || term.Context.CheckFinite(t, _b)) && solver.TrySolve(t + h, theta * h, _b, next);
        }
    }
}
