using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// The smoothed angiogenesis model of the paper's section 6.2: cells ρ climb a signal c on [0, 1], up to t = 0.7.
/// </summary>
public sealed class Angiogenesis(int intervals) : LineProblem(0, 1, intervals)
{
    /// <summary>The time at which errors are measured.</summary>
    public const double End = 0.7;

    /// <inheritdoc/>
    public override double[] Start =>
        Grid.CreateState(p => Math.Exp(-288 * (p.X - 1) * (p.X - 13.0 / 12)), p => double.CosPi(p.X / 2));

    /// <inheritdoc/>
    protected override int StarterOrder => 2;

    /// <inheritdoc/>
    protected override Kinetics Kinetics { get; } = Kinetics.Define(species: 2, (_, y, rate) =>
        {
            (Expr rho, Expr c, Expr s) = (y[0], y[1], 100 * (y[1] - 0.2));
            rate[0] = 0.5 * rho * (1 - rho) * (s + Expr.Log((Expr.Exp(s) + Expr.Exp(-s)) / 2)) - 4 * rho;
            rate[1] = -c - 10 * rho * c / (1 + c);
        });

    /// <inheritdoc/>
    protected override void EvaluateTransport(ReadOnlySpan<double> y, Span<double> dydt)
    {
        Span<double> rhoSlope = new double[N],
            cSlope = new double[N];
        First.Apply(y[..N], rhoSlope, lower: [0], upper: [1]);
        First.Apply(y[N..], cSlope, lower: [1], upper: [0]);
        Second.Apply(y[..N], dydt[..N], lower: [0], upper: [1]);
        Second.Apply(y[N..], dydt[N..], lower: [1], upper: [0]);
        for (int i = 0; i < N; i++)
            dydt[i] = 1e-3 * dydt[i] - 0.75 * (rhoSlope[i] * cSlope[i] + y[i] * dydt[N + i]);
    }

    /// <summary>The paper's (6-12) prints the growth term with the wrong sign; this one is the derivative of (6-8).</summary>
    protected override void Approximate(ReadOnlySpan<double> y, double gamma, JacobianEntries jacobian)
    {
        for (int rho = 0, c = N; rho < N; rho++, c++)
        {
            double s = 100 * (y[c] - 0.2);
            jacobian[rho, rho] = 0.5 * (1 - 2 * y[rho]) * (s + Math.Log(Math.Cosh(s))) - 4;
            jacobian[c, c] = -10 * y[rho] / ((1 + y[c]) * (1 + y[c])) - 1;
        }

        CheapSecond.AddTo(jacobian, 0, 0, gamma * 1e-3);
        CheapSecond.AddTo(jacobian, 1, 1, gamma);
    }
}
