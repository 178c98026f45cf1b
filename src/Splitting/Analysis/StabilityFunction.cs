using System.Numerics;
using Splitting.Analysis;

namespace Splitting;

/// <summary>
/// The factor by which a method multiplies y in each step of <c>y′ = λ₁y + … + λₛy</c>, as a function of <c>zⱼ = hλⱼ</c>. It
/// is found by running the method, with exact flows and solves, so it works for a method of your own.
/// </summary>
/// <remarks>For a method with <see cref="Stepper.History"/> it is the dominant root of the recurrence for y and that history.</remarks>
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
        if (z.Length == 0 || !z.All(Complex.IsFinite)) throw Errors.Argument(nameof(z), $"z is empty or not finite; give a finite value for each term.");
        foreach (int index in _explicitTerms) Errors.RequireIndex(index, z.Length, "explicitTerms");
        return new StepMap(_method, z.Select((value, j) => _explicitTerms.Contains(j) ? new TestEquationTerm(value).AsExplicit() : new TestEquationTerm(value)))
            .DominantRoot();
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
        if (!(Complex.IsFinite(upperRight - lowerLeft) && upperRight.Real > lowerLeft.Real && upperRight.Imaginary > lowerLeft.Imaginary))
            throw Errors.OutOfRange(nameof(upperRight), $"upperRight is {upperRight}; give a finite point above and right of {lowerLeft}.");

        var region = new StabilityRegion(
            MathNet.Numerics.Generate.LinearSpaced(points, lowerLeft.Real, upperRight.Real),
            MathNet.Numerics.Generate.LinearSpaced(points, lowerLeft.Imaginary, upperRight.Imaginary));
        for (int row = 0; row < points; row++)
        {
            for (int column = 0; column < points; column++)
            {
                Complex[] z = split(new Complex(region.Real[column], region.Imaginary[row]));
                Complex factor = Evaluate(z);
                (region.Amplification[row, column], region.Error[row, column]) =
                    (factor.Magnitude, (factor - Complex.Exp(z.Aggregate(Complex.Add))).Magnitude);
            }
        }

        return region;
    }
}
