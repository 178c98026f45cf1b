namespace Splitting.Problems;

/// <summary>A Heston option with trusted prices.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Model">The model and the contract.</param>
/// <param name="Variance">The present variance.</param>
/// <param name="Spots">Present stock prices.</param>
/// <param name="Prices">The option's price at each.</param>
public sealed record HestonCase(string Name, Heston Model, double Variance, double[] Spots, double[] Prices)
{
    /// <summary>Case 1 of in 't Hout and Foulon. The prices are from the analytic formula, by QuantLib.</summary>
    public static HestonCase EuropeanCall() =>
        new(
            "European call",
            new(Kappa: 1.5, Mean: 0.04, Sigma: 0.3, Rho: -0.9, Rate: 0.025, Expiry: 1, Strike: 100),
            0.04,
            [90, 95, 100, 110, 120],
            [3.257490336693, 5.783750198259, 8.894869360054, 16.365386556018, 24.889415103501]
        );

    /// <summary>
    /// The usual American benchmark, with the reference prices of Fang and Oosterlee, SIAM J. Financial Math. 2 (2011),
    /// as others quote them.
    /// </summary>
    public static HestonCase AmericanPut() =>
        new(
            "American put",
            new(Kappa: 5, Mean: 0.16, Sigma: 0.9, Rho: 0.1, Rate: 0.1, Expiry: 0.25, Strike: 10),
            0.0625,
            [8, 9, 10, 11, 12],
            [2.000000, 1.107621, 0.520030, 0.213677, 0.082044]
        );
}
