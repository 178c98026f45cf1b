using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>An option on a stock S whose variance v follows Heston's model. Time runs back from expiry.</summary>
/// <param name="Kappa">The variance's rate of return to its mean.</param>
/// <param name="Mean">That mean.</param>
/// <param name="Sigma">The volatility of the variance.</param>
/// <param name="Rho">The correlation of stock and variance.</param>
/// <param name="Rate">The interest rate.</param>
/// <param name="Expiry">The time to expiry.</param>
/// <param name="Strike">The strike.</param>
public sealed record Heston(double Kappa, double Mean, double Sigma, double Rho, double Rate, double Expiry, double Strike)
{
    /// <summary>A grid over (S, v) that reaches as far as they are likely to wander from the strike and the present variance.</summary>
    public CartesianGrid Mesh(double variance, int spots, int variances)
    {
        // The variance at expiry has nearly a gamma distribution, whose tail falls off on this scale.
        double tail = Sigma * Sigma * (1 - Math.Exp(-Kappa * Expiry)) / (2 * Kappa);
        double typical = Math.Max(variance, Mean);
        double greatest = Math.Max(2 * typical, typical + 4 * (Math.Sqrt(typical * tail) + tail));
        double reach = Math.Exp(2 * Math.Sqrt(greatest * Expiry));
        return new(
            Axis.Stretched(Strike / reach, Strike * reach, spots, center: Strike, width: Strike * Math.Sqrt(typical * Expiry)),
            Axis.Stretched(0, greatest, variances, center: 0, width: typical)
        );
    }

    /// <summary>The price at each point of a <see cref="Mesh"/>, read with <see cref="FieldInterpolation.Interpolate"/>.</summary>
    public double[] Price(CartesianGrid grid, bool isCall, bool isAmerican, SolveOptions options, IMethod? method = null)
    {
        var problem = new SplitProblem(
            new MixedDerivative(grid, 0, 1, Coefficient.Of(p => Rho * Sigma * p.X * p.Y)),
            new AxisTerm(grid, 0, a: Coefficient.Of(p => p.X * p.X * p.Y / 2), b: Coefficient.Of(p => Rate * p.X), c: -Rate / 2)
                .WithBoundary(GridSide.XLower, Boundary.ZeroCurvature)
                .WithBoundary(GridSide.XUpper, Boundary.ZeroCurvature),
            new AxisTerm(
                grid,
                1,
                a: Coefficient.Of(p => Sigma * Sigma * p.Y / 2),
                b: Coefficient.Of(p => Kappa * (Mean - p.Y)),
                c: -Rate / 2
            )
                .WithBoundary(GridSide.YLower, Boundary.OneSided)
                .WithBoundary(GridSide.YUpper, Boundary.ZeroCurvature)
        );

        double[] payoff = grid.CreateState(p => Math.Max(isCall ? p.X - Strike : Strike - p.X, 0));
        method ??= new ModifiedCraigSneyd { Damping = DampingStart.SplitEuler };
        return problem
            .Solve(method, Smoothed(grid, payoff), 0, Expiry, options with { AfterStep = isAmerican ? Exercise : null })
            .FinalState;

        void Exercise(double t, double h, Span<double> prices) =>
            System.Numerics.Tensors.TensorPrimitives.Max(prices, payoff, prices);
    }

    // Averaging the payoff over the cell that holds the strike makes the error independent of where the kink falls.
    private double[] Smoothed(CartesianGrid grid, double[] payoff)
    {
        (double[] s, double[] smoothed) = (grid.Axes[0].Points, [.. payoff]);
        int i = Enumerable.Range(0, s.Length).MinBy(k => Math.Abs(s[k] - Strike));
        (double low, double high) = ((s[i - 1] + s[i]) / 2, (s[i] + s[i + 1]) / 2);
        for (int at = i; at < smoothed.Length; at += s.Length)
            smoothed[at] += Math.Pow(s[i] > Strike ? Strike - low : high - Strike, 2) / (2 * (high - low));
        return smoothed;
    }
}
