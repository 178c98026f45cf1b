using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.SubSolvers;

/// <summary>
/// The coefficients of the ROCK4-type method with a given number of stages: the recurrence of <see cref="RockPolynomial"/>,
/// four Runge–Kutta stages that bring the whole to order 4, and an error estimate. Each is generated once in a process.
/// </summary>
/// <remarks>
/// Order conditions are worked with each stage's elementary weights for the eight trees up to order 4. The first is the
/// stage's time.
/// </remarks>
internal sealed class RockTableau
{
    public const int LeastStages = 5,
        MostStages = 152;

    private static readonly double[] Exact = [1, 1.0 / 2, 1.0 / 3, 1.0 / 6, 1.0 / 4, 1.0 / 8, 1.0 / 12, 1.0 / 24];
    private static readonly ConcurrentDictionary<int, RockTableau> Cache = [];

    private RockTableau(int stages)
    {
        Polynomial = RockPolynomial.Longest(stages);
        List<Vector<double>> weights = [CreateVector.Dense<double>(8)];
        for (int j = 0; j < stages - 4; j++)
            weights.Add(
                weights[j]
                    + Polynomial.Mu[j] * Slope(weights[j])
                    + Polynomial.Kappa[j] * (weights[j] - weights[Math.Max(j - 1, 0)])
            );

        Vector<double> finish = SolveOrderConditions(weights[^1]);
        Finish = Rows(finish);
        weights.AddRange(FinishingStages(weights[^1], finish).SkipLast(1));
        Times = [.. weights.Select(stage => stage[0])];

        // The embedded result is the least combination of stage values that has order 3. Slopes could make one too, but
        // only the values stay bounded over the whole stability interval.
        Matrix<double> conditions = CreateMatrix.DenseOfColumnVectors(weights.Skip(1).Select(stage => stage.SubVector(0, 4)));
        Embedded = [0, .. LeastSolution(conditions, CreateVector.Dense(Exact[..4]))];
    }

    public RockPolynomial Polynomial { get; }

    /// <summary>The rows for the second, third and fourth finishing stage, and for the result.</summary>
    public double[][] Finish { get; }

    /// <summary>The time of each stage, in fractions of the step. The order conditions force the last to 1.02 or more.</summary>
    public double[] Times { get; }

    /// <summary>The weight of each stage's <c>Yⱼ − y</c> in the result of order 3.</summary>
    public double[] Embedded { get; }

    public static RockTableau With(int stages) => Cache.GetOrAdd(stages, static count => new RockTableau(count));

    /// <summary>
    /// A tableau that is stable over the interval. Large stage counts are rounded up, so that few are generated.
    /// </summary>
    public static RockTableau Covering(double interval)
    {
        int stages = Math.Max(LeastStages, (int)Math.Ceiling(Math.Sqrt((interval + 3) / 0.35)));
        int spacing =
            stages <= 20 ? 1
            : stages <= 40 ? 2
            : stages <= 80 ? 4
            : 8;
        return With(Math.Min((stages + spacing - 1) / spacing * spacing, MostStages));
    }

    /// <summary>The elementary weights of <c>h·F(Y)</c> from those of Y.</summary>
    private static Vector<double> Slope(Vector<double> y) =>
        CreateVector.Dense([1, y[0], y[0] * y[0], y[1], y[0] * y[0] * y[0], y[0] * y[1], y[2], y[3]]);

    private static double[][] Rows(Vector<double> packed) =>
        [.. Enumerable.Range(1, 4).Select(n => packed.SubVector(n * (n - 1) / 2, n).ToArray())];

    private static IEnumerable<Vector<double>> FinishingStages(Vector<double> start, Vector<double> packed)
    {
        List<Vector<double>> slopes = [Slope(start)];
        foreach (double[] row in Rows(packed))
        {
            Vector<double> stage = row.Select((weight, j) => weight * slopes[j]).Aggregate(start, (a, b) => a + b);
            slopes.Add(Slope(stage));
            yield return stage;
        }
    }

    private static Vector<double> LeastSolution(Matrix<double> wide, Vector<double> b)
    {
        var qr = wide.Transpose().QR();
        return qr.Q * qr.R.Transpose().Solve(b);
    }

    // Gauss–Newton from the classical method.
    private Vector<double> SolveOrderConditions(Vector<double> start)
    {
        Vector<double> x =
            Polynomial.FinishLength * CreateVector.Dense([0.5, 0, 0.5, 0, 0, 1, 1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6]);
        for (int iteration = 0; iteration < 60; iteration++)
        {
            Vector<double> residual = Residual(x);
            if (residual.InfinityNorm() < 4e-16)
                break;
            Matrix<double> moves = 1e-6 * CreateMatrix.DenseIdentity<double>(10);
            Vector<double> update = LeastSolution(
                CreateMatrix.DenseOfColumnVectors(
                    moves.EnumerateColumns().Select(move => (Residual(x + move) - Residual(x - move)) / 2e-6)
                ),
                residual
            );
            x -= update * Math.Min(1, 0.1 / update.L2Norm());
        }

        return Residual(x).InfinityNorm() < 1e-14
            ? x
            : throw new InvalidOperationException("The ROCK4 order conditions did not converge.");

        Vector<double> Residual(Vector<double> packed) => FinishingStages(start, packed).Last() - CreateVector.Dense(Exact);
    }
}
