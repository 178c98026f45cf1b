using System.Numerics.Tensors;
using Splitting.Pde;

namespace Splitting.Problems;

/// <summary>The Brusselator of the paper's section 6.1, on [0, 1] up to t = 10.</summary>
public sealed class Brusselator(int intervals) : LineProblem(0, 1, intervals)
{
    private const double Nu = 2e-3;

    /// <summary>The times at which errors are measured.</summary>
    public static double[] Times => [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

    /// <inheritdoc/>
    public override double[] Start => Grid.CreateState(p => 1 + double.SinPi(20 * p.X), _ => 3);

    /// <inheritdoc/>
    protected override int StarterOrder => 4;

    /// <inheritdoc/>
    protected override Kinetics Kinetics { get; } =
        Kinetics.Define(species: 2, (_, y, rate) =>
            (rate[0], rate[1]) = (1 + y[0] * y[0] * y[1] - 4 * y[0], 3 * y[0] - y[0] * y[0] * y[1])
        );

    /// <summary>True if this many steps reach t = 10 with values below 100. The solution stays below 5.</summary>
    public bool IsBounded(int steps, double gamma)
    {
        try
        {
            return SolveBySdc([10], steps, gamma).FinalState.All(value => Math.Abs(value) < 100);
        }
        catch (IntegrationException)
        {
            return false;
        }
    }

    /// <inheritdoc/>
    protected override void EvaluateTransport(ReadOnlySpan<double> y, Span<double> dydt)
    {
        Second.Apply(y[..N], dydt[..N], lower: [1], upper: [1]);
        Second.Apply(y[N..], dydt[N..], lower: [3], upper: [3]);
        TensorPrimitives.Multiply(dydt, Nu, dydt);
    }

    /// <inheritdoc/>
    protected override void Approximate(ReadOnlySpan<double> y, double gamma, JacobianEntries jacobian)
    {
        for (int u = 0, v = N; u < N; u++, v++)
        {
            (jacobian[u, u], jacobian[u, v]) = (2 * y[u] * y[v] - 4, y[u] * y[u]);
            (jacobian[v, u], jacobian[v, v]) = (3 - 2 * y[u] * y[v], -y[u] * y[u]);
        }

        for (int s = 0; s < 2; s++)
            CheapSecond.AddTo(jacobian, s, s, gamma * Nu);
    }
}
