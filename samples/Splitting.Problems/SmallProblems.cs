using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Problems;

/// <summary>The two ODEs on which Hagstrom and Zhou measure order and efficiency.</summary>
public static class SmallProblems
{
    /// <summary><c>u′ = αu + iβu</c> with α = −1/20 and β = −2π, up to t = 20. The rotation is explicit.</summary>
    public static ReferenceProblem Dahlquist() =>
        new(
            "dahlquist",
            new SplitProblem(
                SplitOperator.Linear(-0.05 * CreateMatrix.DenseIdentity<double>(2)),
                SplitOperator.Linear(Math.Tau * CreateMatrix.DenseOfRowArrays<double>([0, 1], [-1, 0])).AsExplicit()
            ),
            Species: 1,
            [1, 0],
            End: 20,
            [1 / Math.E, 0]
        );

    /// <summary>
    /// Van der Pol's oscillator with μ = 1, all explicit, up to t = 4. The reference is from 50-digit arithmetic.
    /// </summary>
    public static ReferenceProblem VanDerPol() =>
        new(
            "van-der-pol",
            new SplitProblem(
                SplitOperator.Create(2, (_, u, dudt) => (dudt[0], dudt[1]) = (u[1], (1 - u[0] * u[0]) * u[1] - u[0])).AsExplicit()
            ),
            Species: 1,
            [2, 2.0 / 3],
            End: 4,
            [-1.9142398122048188, 0.44803127955751976]
        );
}
