using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Tests.Support;

/// <summary>Problems and results from an independent implementation that solves each sub-problem exactly.</summary>
public static class SplittingCases
{
    private static readonly JsonNode File = ReferenceFile.Load("splitting");

    public static IEnumerable<JsonNode> All => File["cases"].AsArray();

    public static SplitCase Problem(string name) => Problem(File["problems"][name], DampedRotation());

    /// <summary>A linear problem from its entry; the parts of any other are given.</summary>
    public static SplitCase Problem(JsonNode problem, ISplitOperator[] formulas)
    {
        ISplitOperator[] parts =
            (string)problem["kind"] == "linear"
                ? [.. problem["parts"].AsArray().Select(part => LinearPart(part, (double)problem["omega"]))]
                : formulas;
        return new(parts, problem["w0"].Values(), (double)problem["t0"], (double)problem["t1"], problem["exact"].Values());
    }

    private static ISplitOperator[] DampedRotation() =>
        [
            SplitOperator.Create(2, (t, w, dw) =>
                (dw[0], dw[1]) = (-(1 + t) * w[0] * w[0] * w[0], -(1 + t) * w[1] * w[1] * w[1])
            ),
            SplitOperator.Create(2, (t, w, dw) => (dw[0], dw[1]) = (-(1 + Math.Cos(t)) * w[1], (1 + Math.Cos(t)) * w[0])),
        ];

    private static ISplitOperator LinearPart(JsonNode part, double omega)
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseOfRowArrays(part["A"].AsArray().Select(ReferenceFile.Values));
        if (part["g0"] is null)
            return SplitOperator.Linear(matrix);
        (double[] g0, double[] g1, double[] gs) = (Vector("g0"), Vector("g1"), Vector("gs"));
        return SplitOperator.Linear(matrix, (t, g) =>
        {
            for (int i = 0; i < g.Length; i++)
                g[i] = g0[i] + g1[i] * t + gs[i] * Math.Sin(omega * t);
        });

        double[] Vector(string key) => part[key] is { } values ? values.Values() : new double[matrix.RowCount];
    }
}

public sealed record SplitCase(ISplitOperator[] Parts, double[] Start, double T0, double T1, double[] Exact)
{
    public Solution Solve(IMethod method, SolveOptions options) => new SplitProblem(Parts).Solve(method, Start, T0, T1, options);

    public double Error(IMethod method, SolveOptions options) => Numbers.Distance(Solve(method, options).FinalState, Exact);

    public double ObservedOrder(IMethod method, int steps) =>
        Math.Log2(Error(method, Numbers.Exactly(steps)) / Error(method, Numbers.Exactly(2 * steps)));

    /// <summary>The order at the shortest steps, down to 1/512 of the interval, whose error is clear of rounding.</summary>
    public double LimitingOrder(IMethod method)
    {
        int steps = 4;
        while (steps < 256 && Error(method, Numbers.Exactly(4 * steps)) > 1e-12)
            steps *= 2;
        return ObservedOrder(method, steps);
    }

    public SplitCase InOrder(params int[] sequence) => this with { Parts = [.. sequence.Select(index => Parts[index])] };
}
