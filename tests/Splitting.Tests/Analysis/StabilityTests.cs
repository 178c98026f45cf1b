using System.Numerics;
using CsCheck;

namespace Splitting.Tests.Analysis;

public class StabilityTests
{
    private static readonly Gen<Complex> AnyZ = Gen.Select(Gen.Double[-5, 0.5], Gen.Double[-3, 3], (re, im) =>
        new Complex(re, im)
    );

    [Fact]
    public void One_step_methods_have_their_closed_forms() =>
        Gen.Select(AnyZ, AnyZ)
            .Where((_, b) => b.Magnitude > 0.01)
            .Seeded(241)
            .Sample(
                (a, b) =>
                {
                    ShouldBe(new StabilityFunction(new Strang()).Evaluate(a, b), Complex.Exp(a + b));
                    ShouldBe(
                        new StabilityFunction(new SourceSplitting()).Evaluate(a, b),
                        Complex.Exp(b) + (Complex.Exp(b) - 1) / b * (Complex.Exp(a) - 1)
                    );
                    ShouldBe(new StabilityFunction(new ImexEuler(), explicitTerms: 0).Evaluate(a, b), (1 + a) / (1 - b));
                    ShouldBe(
                        new StabilityFunction(new Richardson(new ImexEuler())).Evaluate(b),
                        2 / ((1 - b / 2) * (1 - b / 2)) - 1 / (1 - b)
                    );
                },
                iter: 200,
                threads: 1
            );

    [Fact]
    public void A_multistep_method_has_its_dominant_root() =>
        AnyZ.Seeded(242)
            .Sample(
                z =>
                {
                    Complex spread = Complex.Sqrt(1 + 2 * z),
                        root = new[] { 2 + spread, 2 - spread }.MaxBy(Complex.Abs) / (3 - 2 * z);
                    Complex found = new StabilityFunction(new Bdf2()).Evaluate(z);

                    // On the negative axis the two roots are conjugates, and neither dominates.
                    ShouldBe(
                        Math.Abs(z.Imaginary) > 1e-6 ? found : found.Magnitude,
                        Math.Abs(z.Imaginary) > 1e-6 ? root : root.Magnitude,
                        1e-7
                    );
                },
                iter: 200,
                threads: 1
            );

    [Fact]
    public void Rebalancing_with_two_stiff_terms_is_as_slow_as_a_long_run_shows()
    {
        var integrator = new Integrator(
            new(Scalar.Term((_, y) => -30 * y), Scalar.Term((_, y) => -30 * y)),
            new BalancedStrang(),
            [1],
            0,
            Numbers.Exactly(1)
        );
        for (int step = 1; step <= 40; step++)
            integrator.AdvanceTo(step);
        double before = integrator.State[0];
        integrator.AdvanceTo(41);

        ShouldBe(new StabilityFunction(new BalancedStrang()).Evaluate(-30, -30), integrator.State[0] / before, 1e-6);
    }

    [Fact]
    public void Forward_Eulers_region_is_the_unit_disc_round_minus_one()
    {
        StabilityRegion region = new StabilityFunction(new ImexEuler(), 0, 1).Region(
            z => [z.Real, z - z.Real],
            new(-3, -1),
            new(1, 2),
            points: 22
        );

        for (int k = 0; k < 22 * 22; k++)
        {
            var z = new Complex(region.Real[k % 22], region.Imaginary[k / 22]);
            region.IsStable(k / 22, k % 22).Should().Be((1 + z).Magnitude <= 1 + 1e-12);
            region.Error[k / 22, k % 22].Should().BeApproximately((1 + z - Complex.Exp(z)).Magnitude, 1e-14);
        }
    }

    [Fact]
    public void A_pole_is_infinite() =>
        new StabilityFunction(new ImexEuler()).Evaluate(1).Magnitude.Should().Be(double.PositiveInfinity);

    private static void ShouldBe(Complex found, Complex expected, double tolerance = 1e-12) =>
        (found - expected).Magnitude.Should().BeInRange(0, tolerance);

    /// <summary>Two-step BDF for one term and equal steps. Its history is the state before, and a count of its steps.</summary>
    private sealed class Bdf2 : IMethod
    {
        public Stepper CreateStepper(StepperContext context) => new Steps(context.Terms[0], new double[context.Dimension + 1]);

        private sealed class Steps(Term term, double[] history) : Stepper
        {
            public override int Order => 2;

            public override Span<double> History => history;

            public override bool TryStep(double t, double h, ReadOnlySpan<double> y, Span<double> next)
            {
                bool first = history[^1]++ == 0;
                for (int i = 0; i < y.Length; i++)
                    (next[i], history[i]) = (first ? y[i] : (4 * y[i] - history[i]) / 3, y[i]);
                return term.TrySolve(t + h, first ? h : 2 * h / 3, next, next);
            }
        }
    }
}
