namespace Splitting.SubSolvers;

/// <summary>
/// The coefficients of RODAS (Hairer and Wanner, Solving Ordinary Differential Equations II), in the form
/// <c>(1/(γh) − J) kᵢ = F(t + cᵢh, y + Σ aᵢⱼkⱼ) + Σ (Cᵢⱼ/h) kⱼ + h dᵢ ∂F/∂t</c>.
/// The result is the last stage's argument plus its k, and that k is the error estimate.
/// </summary>
internal static class Rodas
{
    public const int Stages = 6,
        ErrorOrder = 4;

    public const double Gamma = 0.25;

    public static readonly double[] Times = [0, 0.386, 0.21, 0.63, 1, 1];

    public static readonly double[] D = [0.25, -0.1043, 0.1035, -0.03620000000000023, 0, 0];

    public static readonly double[][] A =
    [
        [],
        [1.544],
        [0.9466785280815826, 0.2557011698983284],
        [3.314825187068521, 2.896124015972201, 0.9986419139977817],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950],
        [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1],
    ];

    /// <summary>
    /// These are summed before y is added: the last two k are often below the rounding of y, and would be lost.
    /// </summary>
    public static readonly double[] Result = [.. A[^1], 1];

    public static readonly double[][] C =
    [
        [],
        [-5.6688],
        [-2.430093356833875, -0.2063599157091915],
        [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
        [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
        [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
    ];
}
