using System.Numerics;

namespace Splitting.Problems;

/// <summary>The stability study of Hundsdorfer's section 4.2.</summary>
public static class AdiWedges
{
    /// <summary>The values of θ that are tabulated.</summary>
    public static double[] Thetas => [0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.5 + Math.Sqrt(3) / 6, 0.9, 1];

    /// <summary>The wedge angle of the Hundsdorfer–Verwer scheme over π/2.</summary>
    /// <param name="theta">The scheme's θ.</param>
    /// <param name="stiffTerms">The number of stiff terms.</param>
    /// <param name="withExplicit">
    /// Adds an explicit term anywhere in the region where the explicit trapezoidal rule is stable.
    /// </param>
    public static double Of(double theta, int stiffTerms, bool withExplicit)
    {
        // The upper half of the curve |1 + z + z²/2| = 1. Three stiff terms make each point of it costly.
        int samples = stiffTerms < 3 ? 48 : 12;
        IEnumerable<Complex> edge = Enumerable
            .Range(0, samples + 1)
            .Select(k => Math.Tau * k / samples)
            .Select(angle =>
                Complex.FromPolarCoordinates(1, angle / 2) * Complex.Sqrt(2 - Complex.FromPolarCoordinates(1, -angle)) - 1
            );
        return new StabilityFunction(new HundsdorferVerwer { Theta = theta }, withExplicit ? [0] : []).WedgeAngle(
                stiffTerms + (withExplicit ? 1 : 0),
                edge
            ) / (Math.PI / 2);
    }
}
