using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Methods;

/// <summary>The lower-triangular matrices that stand in for a rule's integration matrix Q in a sweep.</summary>
internal static class SweepMatrices
{
    private static readonly ConcurrentDictionary<(Quadrature, SdcSweep), Matrix<double>[]> Cache = [];

    /// <summary>One matrix for each of the first sweeps; the last serves from then on. They must not be changed.</summary>
    public static Matrix<double>[] Implicit(Quadrature rule, SdcSweep sweep) => Cache.GetOrAdd((rule, sweep), _ => sweep switch
            {
                _ when rule is { Count: 1, HasStart: true } => [CreateMatrix.Dense<double>(1, 1)],
                SdcSweep.Lu => [Padded(rule, UpperFactor(Free(rule).Transpose()).Transpose())],
                SdcSweep.MinSrS => [Padded(rule, CreateMatrix.DenseOfDiagonalVector(MinSrS(rule)))],
                SdcSweep.MinSrFlex =>
                [
                    .. Enumerable.Range(1, rule.Count).Select(n => NodesOver(rule, n)),
                    .. Implicit(rule, SdcSweep.MinSrS),
                ],
                SdcSweep.MinSrNonStiff => [NodesOver(rule, rule.Count)],
                _ => [CreateMatrix.Dense(rule.Count, rule.Count, (k, j) => j <= k ? rule.Gap(j) : 0)],
            });

    /// <summary>Forward Euler from node to node.</summary>
    public static double Explicit(Quadrature rule, int k, int j) => j < k ? rule.Gap(j + 1) : 0;

    private static Matrix<double> NodesOver(Quadrature rule, int divisor) =>
        CreateMatrix.DenseOfDiagonalArray(rule.Nodes.ToArray()) / divisor;

    // A node at 0 is never solved for, so its row and column take no part.
    private static Matrix<double> Free(Quadrature rule) =>
        rule.HasStart ? rule.IntegrationMatrix().RemoveRow(0).RemoveColumn(0) : rule.IntegrationMatrix();

    private static Matrix<double> Padded(Quadrature rule, Matrix<double> free) =>
        rule.HasStart ? CreateMatrix.Dense<double>(1, 1).DiagonalStack(free) : free;

    // Without pivoting, which MathNet's LU cannot be told to leave out.
    private static Matrix<double> UpperFactor(Matrix<double> a)
    {
        for (int k = 0; k < a.RowCount; k++)
        {
            for (int i = k + 1; i < a.RowCount; i++)
                a.SetRow(i, a.Row(i) - a[i, k] / a[k, k] * a.Row(k));
        }

        return a.UpperTriangle();
    }

    /// <summary>
    /// The increasing diagonal D for which <c>I − D⁻¹Q</c> is nilpotent. There are many other roots, so Newton's method starts
    /// from a power law fitted to the answer for one node fewer.
    /// </summary>
    private static Vector<double> MinSrS(Quadrature rule)
    {
        Matrix<double> q = Free(rule),
            identity = CreateMatrix.DenseIdentity<double>(q.RowCount);
        int m = q.RowCount;
        Vector<double> nodes = CreateVector.Dense(rule.Nodes[^m..].ToArray()),
            d = nodes / m;
        if (m > 2)
        {
            Quadrature fewer = rule.WithCount(rule.Count - 1);
            double[] known = [.. Implicit(fewer, SdcSweep.MinSrS)[0].Diagonal().TakeLast(m - 1).Select(value => value * (m - 1))];
            (double scale, double power) = Fit.Power(fewer.Nodes[^(m - 1)..].ToArray(), known);
            d = scale / m * nodes.PointwisePower(power);
        }

        for (int iteration = 0; iteration < 40; iteration++)
        {
            // With B = (1 − z)I + zD⁻¹Q, the slope of det B by log dⱼ is det B·((1 − z)·B⁻¹ⱼⱼ − 1).
            Matrix<double> scaled = q.MapIndexed((k, _, value) => value / d[k]);
            Matrix<double>[] b = [.. nodes.Select(z => (1 - z) * identity + z * scaled)];
            Vector<double> residual = CreateVector.Dense(m, i => b[i].Determinant() - 1);
            Matrix<double> slopes = CreateMatrix.DenseOfRowVectors(
                b.Select((each, i) => (residual[i] + 1) * ((1 - nodes[i]) * each.Inverse().Diagonal() - 1))
            );
            Vector<double> update = slopes.Solve(residual);
            if (!double.IsFinite(update.Sum()))
                break;
            d = d.PointwiseMultiply((-update * Math.Min(1, 0.2 / update.InfinityNorm())).PointwiseExp());
            if (residual.InfinityNorm() < 1e-13 && d.SequenceEqual(d.Order()))
                return d;
        }

        throw Errors.Argument(
            "method",
            $"The MIN-SR-S coefficients for {rule} cannot be found in double precision; use fewer nodes, or SdcSweep.Lu."
        );
    }
}
