using System.Numerics;
using Splitting.Analysis;

namespace Splitting;

/// <summary>
/// The factor by which a method multiplies y in each step of <c>y′ = λ₁y + … + λₛy</c>, as a function of <c>zⱼ = hλⱼ</c>. It
/// is found by running the method, with exact flows and solves, so it works for a method of your own.
/// </summary>
/// <remarks>
/// For a method with <see cref="Stepper.History"/> it is the dominant root of the recurrence for y and that history.
/// </remarks>
public sealed class StabilityFunction
{
    private readonly IMethod _method;
    private readonly int[] _explicitTerms;

    /// <summary>The function of a method, where the terms with these indices are marked explicit.</summary>
    public StabilityFunction(IMethod method, params int[] explicitTerms)
    {
        ArgumentNullException.ThrowIfNull(method);
        ArgumentNullException.ThrowIfNull(explicitTerms);
        (_method, _explicitTerms) = (method, [.. explicitTerms]);
    }

    /// <summary>The factor, given one value for each term. It is infinite at a pole, and where the step overflows.</summary>
    public Complex Evaluate(params Complex[] z)
    {
        ArgumentNullException.ThrowIfNull(z);
        if (z.Length == 0 || !z.All(Complex.IsFinite))
            throw Errors.Argument(nameof(z), $"z is empty or not finite; give a finite value for each term.");
        return new StepMap(_method, z.Length, _explicitTerms).DominantRoot(z);
    }

    /// <summary>
    /// The largest α, in radians, for which the method is stable whenever every term that is not explicit has
    /// <c>|arg(−z)| ≤ α</c>. It is 0 also if the negative axis is not stable.
    /// </summary>
    /// <remarks>
    /// The edges of the wedge are sampled out to 1e6, for all the terms together, so the cost grows fortyfold with each term.
    /// The result is good to about 0.02.
    /// </remarks>
    /// <param name="terms">The number of terms, explicit ones included; up to 4 others.</param>
    /// <param name="explicitValues">
    /// The values that each explicit term may take, such as the edge of its own region of stability.
    /// </param>
    public double WedgeAngle(int terms, params IEnumerable<Complex> explicitValues)
    {
        ArgumentNullException.ThrowIfNull(explicitValues);
        if (terms - _explicitTerms.Length is < 1 or > 4)
            throw Errors.OutOfRange(
                nameof(terms),
                $"terms is {terms}; give from 1 to 4 more than the {_explicitTerms.Length} that are explicit."
            );
        var map = new StepMap(_method, terms, _explicitTerms);
        Complex[] given = [.. explicitValues.DefaultIfEmpty()],
            z = new Complex[terms];
        double[] coarse = [0.02, .. Enumerable.Range(0, 15).Select(k => 0.15 * Math.Pow(1.55, k)), 300, 1e4, 1e6];
        double[] fine = [.. Enumerable.Range(0, 700).Select(k => 0.005 * Math.Pow(1.015, k))];

        (double stable, double unstable) = (0, Math.PI / 2);
        for (double angle = unstable; unstable - stable > 0.005; angle = (stable + unstable) / 2)
        {
            // Where the factor only touches 1, the unstable range is narrow. So each term in turn is also sampled finely,
            // with the others at their extremes.
            (Complex[] all, Complex[] many, Complex[] extremes) = (Edges(coarse, angle), Edges(fine, angle), Edges([1e6], angle));
            bool holds =
                Enumerable
                    .Range(0, terms)
                    .Except(_explicitTerms)
                    .All(chosen => IsStable(0, term => term == chosen ? many : extremes)) && IsStable(0, _ => all);
            (stable, unstable) = holds ? (angle, unstable) : (stable, angle);
        }

        return stable;

        static Complex[] Edges(double[] radii, double angle) =>
            [
                0,
                .. radii.SelectMany(r =>
                    new[] { -Complex.FromPolarCoordinates(r, angle), -Complex.FromPolarCoordinates(r, -angle) }
                ),
            ];

        bool IsStable(int term, Func<int, Complex[]> samples)
        {
            if (term == terms)
                return map.DominantRoot(z).Magnitude <= 1 + 1e-9;
            foreach (Complex value in _explicitTerms.Contains(term) ? given : samples(term))
            {
                z[term] = value;
                if (!IsStable(term + 1, samples))
                    return false;
            }

            return true;
        }
    }

    /// <summary>Samples the function over a rectangle of the complex plane, for regions of stability and of accuracy.</summary>
    /// <param name="split">The terms' values at a point of the plane, such as <c>z => [z.Real, z - z.Real]</c>.</param>
    /// <param name="lowerLeft">One corner.</param>
    /// <param name="upperRight">The opposite corner.</param>
    /// <param name="points">The number of samples along each side, corners included.</param>
    public StabilityRegion Region(Func<Complex, Complex[]> split, Complex lowerLeft, Complex upperRight, int points = 101)
    {
        ArgumentNullException.ThrowIfNull(split);
        Errors.RequireAtLeast(points, 2, nameof(points));
        if (
            !(
                Complex.IsFinite(upperRight - lowerLeft)
                && upperRight.Real > lowerLeft.Real
                && upperRight.Imaginary > lowerLeft.Imaginary
            )
        )
            throw Errors.OutOfRange(
                nameof(upperRight),
                $"upperRight is {upperRight}; give a finite point above and right of {lowerLeft}."
            );

        var region = new StabilityRegion(
            MathNet.Numerics.Generate.LinearSpaced(points, lowerLeft.Real, upperRight.Real),
            MathNet.Numerics.Generate.LinearSpaced(points, lowerLeft.Imaginary, upperRight.Imaginary)
        );
        for (int row = 0; row < points; row++)
        {
            for (int column = 0; column < points; column++)
            {
                Complex[] z = split(new Complex(region.Real[column], region.Imaginary[row]));
                Complex factor = Evaluate(z);
                (region.Amplification[row, column], region.Error[row, column]) = (
                    factor.Magnitude,
                    (factor - Complex.Exp(z.Aggregate(Complex.Add))).Magnitude
                );
            }
        }

        return region;
    }
}
