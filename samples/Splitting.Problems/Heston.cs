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
    /// <summary>The price at each point of a grid over (S, v), read with <see cref="FieldInterpolation.Interpolate"/>.</summary>
    public (CartesianGrid Grid, double[] Prices) Price(bool isCall, bool isAmerican, int spots, int variances, int steps)
    {
        var grid = new CartesianGrid(
            Axis.Stretched(0, 5 * Strike, spots, center: Strike, width: Strike / 6),
            Axis.Stretched(0, 2, variances, center: 0, width: 0.02)
        );
        var problem = new SplitProblem(
            new MixedDerivative(grid, 0, 1, Coefficient.Of(p => Rho * Sigma * p.X * p.Y)),
            new AxisTerm(
                grid,
                0,
                a: Coefficient.Of(p => p.X * p.X * p.Y / 2),
                b: Coefficient.Of(p => Rate * p.X),
                c: -Rate / 2
            ).WithBoundary(GridSide.XUpper, Boundary.ZeroCurvature),
            new AxisTerm(
                grid,
                1,
                a: Coefficient.Of(p => Sigma * Sigma * p.Y / 2),
                b: Coefficient.Of(p => Kappa * (Mean - p.Y)),
                c: -Rate / 2
            ).WithBoundary(GridSide.YLower, Boundary.OneSided)
        );

        double[] payoff = grid.CreateState(p => Math.Max(isCall ? p.X - Strike : Strike - p.X, 0));
        var options = new SolveOptions { Steps = steps, AfterStep = isAmerican ? Exercise : null };
        return (
            grid,
            problem
                .Solve(new ModifiedCraigSneyd { Damping = DampingStart.SplitEuler }, Smoothed(grid, payoff), 0, Expiry, options)
                .FinalState
        );

        void Exercise(double t, double h, Span<double> prices) =>
            System.Numerics.Tensors.TensorPrimitives.Max(prices, payoff, prices);
    }

    // Averaging the payoff over the cell that holds the strike makes the error independent of where the kink falls.
    private double[] Smoothed(CartesianGrid grid, double[] payoff)
    {
        double[] s = grid.Axes[0].Points;
        int i = Enumerable.Range(0, s.Length).MinBy(k => Math.Abs(s[k] - Strike));
        (double low, double high) = ((s[i - 1] + s[i]) / 2, (s[i] + s[i + 1]) / 2);
        double lift = Math.Pow(s[i] > Strike ? Strike - low : high - Strike, 2) / (2 * (high - low));
        return [.. payoff.Select((value, at) => at % s.Length == i ? value + lift : value)];
    }
}
