using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>
/// A stand-in for the pulsating flame of the paper's section 6.3, with fuel Y, a fast intermediate W and temperature Θ. The
/// paper gives neither γ nor its initial data. Here γ = ½ on [5, 17], from the steady flame of the model without W.
/// </summary>
public sealed class Flame : LineProblem
{
    private const double V = 11.7,
        E1 = 40,
        E2 = 2,
        A1 = 2e2,
        A2 = 2e6,
        Gamma = 0.5;

    private static readonly double[] Diffusivity = [1 / 2.0, 1 / 1.5, 1],
        Left = [1, 0, 0],
        Right = [0, 0, 1];

    // The factor of each species' first derivative at each point.
    private readonly double[][] _drift;
    private readonly Lazy<double[]> _start;

    /// <summary>The front needs about 1000 intervals.</summary>
    public Flame(int intervals)
        : base(5, 17, intervals) =>
        (_drift, _start) = (Array.ConvertAll(Diffusivity, d => Grid.CreateState(p => (d - V) / p.X)), new(SteadyFlame));

    /// <inheritdoc/>
    public override double[] Start => [.. _start.Value];

    /// <inheritdoc/>
    protected override int StarterOrder => 2;

    /// <inheritdoc/>
    protected override Kinetics Kinetics { get; } = Kinetics.Define(species: 3, (_, y, rate) =>
        {
            // W·|W| for W² lets a W that a method has made slightly negative recover, where it would blow up.
            Expr heat = (y[2] - 1) / (y[2] + 1),
                k1 = A1 * y[0] * Expr.Exp(E1 * heat),
                k2 = A2 * y[1] * Expr.Abs(y[1]) * Expr.Exp(E2 * heat);
            (rate[0], rate[1], rate[2]) = (-k1, k1 - k2, k1 + Gamma * (k2 - k1));
        });

    /// <summary>The trapezoidal rule, which does not damp, is unstable here at these steps.</summary>
    protected override (SubSolver Reaction, SubSolver Transport) StrangSolvers => (SubSolver.Rosenbrock, SubSolver.Rock4);

    /// <summary>The position where half the fuel is left.</summary>
    public double Front(double[] state)
    {
        int i = Array.FindIndex(state, fuel => fuel < 0.5);
        return double.Lerp(Grid.PointAt(i - 1).X, Grid.PointAt(i).X, (state[i - 1] - 0.5) / (state[i - 1] - state[i]));
    }

    /// <inheritdoc/>
    protected override void EvaluateTransport(ReadOnlySpan<double> y, Span<double> dydt)
    {
        Span<double> slope = new double[N];
        for (int s = 0; s < 3; s++)
        {
            Span<double> rate = dydt.Slice(s * N, N);
            First.Apply(y.Slice(s * N, N), slope, [Left[s]], [Right[s]]);
            Second.Apply(y.Slice(s * N, N), rate, [Left[s]], [Right[s]]);
            for (int i = 0; i < N; i++)
                rate[i] = Diffusivity[s] * rate[i] + _drift[s][i] * slope[i];
        }
    }

    /// <inheritdoc/>
    protected override void Approximate(ReadOnlySpan<double> y, double gamma, JacobianEntries jacobian)
    {
        for (int fuel = 0, w = N, theta = 2 * N; fuel < N; fuel++, w++, theta++)
        {
            double heat = (y[theta] - 1) / (y[theta] + 1),
                heatSlope = 2 / Math.Pow(y[theta] + 1, 2);
            double k1ByFuel = A1 * Math.Exp(E1 * heat),
                k2ByW = 2 * A2 * Math.Abs(y[w]) * Math.Exp(E2 * heat);
            double k1ByTheta = k1ByFuel * y[fuel] * E1 * heatSlope,
                k2ByTheta = k2ByW * y[w] / 2 * E2 * heatSlope;
            (jacobian[fuel, fuel], jacobian[fuel, theta]) = (-k1ByFuel, -k1ByTheta);
            (jacobian[w, fuel], jacobian[w, w], jacobian[w, theta]) = (k1ByFuel, -k2ByW, k1ByTheta - k2ByTheta);
            (jacobian[theta, fuel], jacobian[theta, w]) = ((1 - Gamma) * k1ByFuel, Gamma * k2ByW);
            jacobian[theta, theta] = (1 - Gamma) * k1ByTheta + Gamma * k2ByTheta;
        }

        for (int s = 0; s < 3; s++)
        {
            CheapSecond.AddTo(jacobian, s, s, gamma * Diffusivity[s]);
            CheapFirst.AddTo(jacobian, s, s, Array.ConvertAll(_drift[s], drift => gamma * drift));
        }
    }

    // The steady flame is unstable, but long backward Euler steps damp its oscillation and settle on it.
    private double[] SteadyFlame()
    {
        var reduced = new Reaction(Grid, Kinetics.Define(species: 3, (_, y, rate) =>
            {
                rate[2] = A1 * y[0] * Expr.Exp(E1 * (y[2] - 1) / (y[2] + 1));
                rate[0] = -rate[2];
            }));
        ISplitOperator whole = SplitOperator.Sum(
            reduced,
            SplitOperator.Create(3 * N, (_, y, dydt) => EvaluateTransport(y, dydt))
        );
        var problem = new SplitProblem(whole.WithSubSolver(SubSolver.LinearlyImplicit(theta: 1)));
        double[] state = Grid.CreateState(p => 1 - Preheat(p, Diffusivity[0]), _ => 0, p => Preheat(p, 1));
        foreach ((double size, int steps) in new[] { (0.01, 50), (0.1, 50), (1, 60) })
            state = problem.Solve(new Lie(), state, 0, size * steps, new SolveOptions { Steps = steps }).FinalState;

        for (int i = 0; i < N; i++)
            state[N + i] = Math.Sqrt(
                A1 / A2 * Math.Max(state[i], 0) * Math.Exp((E1 - E2) * (state[2 * N + i] - 1) / (state[2 * N + i] + 1))
            );
        return state;

        // Ahead of a thin flame, transport alone gives a power of x.
        static double Preheat(GridPoint p, double diffusivity) => Math.Min(Math.Pow(p.X / 9, V / diffusivity), 1);
    }
}
