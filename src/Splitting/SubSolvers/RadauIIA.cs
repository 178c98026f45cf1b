using System.Numerics;

namespace Splitting.SubSolvers;

/// <summary>
/// The three-stage Radau IIA method (Hairer and Wanner, Solving Ordinary Differential Equations II, IV.8). With
/// <c>Zᵢ = Yᵢ − y</c> its equations are <c>F(y + Z) = A⁻¹Z/h</c>. In the eigenvectors of A⁻¹, Newton's method falls apart
/// into one real system and one complex one, <c>(root/h − J) x = r</c>.
/// </summary>
internal static class RadauIIA
{
    public const int ErrorOrder = 4;

    private static readonly double W = Math.Sqrt(6),
        Cbrt9 = Math.Cbrt(9),
        Cbrt3 = Math.Cbrt(3);

    public static readonly double[] Times = [(4 - W) / 10, (4 + W) / 10, 1];

    /// <summary>A⁻¹, by rows.</summary>
    public static readonly double[][] Inverse =
    [
        [2 + W / 2, -6.0 / 5 + 29 * W / 30, 2.0 / 5 - 4 * W / 15],
        [-6.0 / 5 - 29 * W / 30, 2 - W / 2, 2.0 / 5 + 4 * W / 15],
        [-1 + 8 * W / 3, -1 - 8 * W / 3, 5],
    ];

    /// <summary>The eigenvalues of A⁻¹ are the roots of <c>z³ − 9z² + 36z − 60</c>.</summary>
    public static readonly double RealRoot = 3 + Cbrt9 - Cbrt3;

    public static readonly Complex ComplexRoot = new(3 - (Cbrt9 - Cbrt3) / 2, Math.Sqrt(3) * (Cbrt9 + Cbrt3) / 2);

    /// <summary>Takes the real mode, and the complex mode's two parts, back to the stages.</summary>
    public static readonly double[][] FromModes =
    [
        .. Eigenvector(RealRoot)
            .Zip(Eigenvector(ComplexRoot), (real, complex) => new[] { real.Real, complex.Real, -complex.Imaginary }),
    ];

    public static readonly double[][] ToModes = Invert(FromModes);

    /// <summary>The estimate is <c>(RealRoot/h − J)⁻¹ (F(t, y) + Σ eᵢZᵢ/h)</c>.</summary>
    public static readonly double[] ErrorWeights = [(-13 - 7 * W) / 3, (-13 + 7 * W) / 3, -1.0 / 3];

    // The last entry is 1, which leaves two equations.
    private static Complex[] Eigenvector(Complex root)
    {
        (Complex a, double b, double c, Complex d) = (Inverse[0][0] - root, Inverse[0][1], Inverse[1][0], Inverse[1][1] - root);
        return
        [
            (b * Inverse[1][2] - d * Inverse[0][2]) / (a * d - b * c),
            (c * Inverse[0][2] - a * Inverse[1][2]) / (a * d - b * c),
            1,
        ];
    }

    private static double[][] Invert(double[][] rows) =>
        MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(rows).Inverse().ToRowArrays();
}
