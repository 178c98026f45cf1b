using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Tests.Support;

/// <summary>Problems and results from an independent implementation that solves each sub-problem exactly.</summary>
public static class SplittingCases
{
    private static readonly JsonNode File =
        JsonNode.Parse(System.IO.File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", "splitting.json")));

    public static IEnumerable<JsonNode> All => File["cases"].AsArray();

    public static double[] Values(JsonNode array) => [.. array.AsArray().Select(value => (double)value)];

    public static SplitCase Problem(string name)
    {
        JsonNode problem = File["problems"][name];
        ISplitOperator[] parts = (string)problem["kind"] == "linear"
            ? [.. problem["parts"].AsArray().Select(part => LinearPart(part, (double)problem["omega"]))]
            : DampedRotation();
        return new(parts, Values(problem["w0"]), (double)problem["t0"], (double)problem["t1"], Values(problem["exact"]));
    }

    private static ISplitOperator[] DampedRotation() =>
    [
        SplitOperator.Create(2, (t, w, dw) => (dw[0], dw[1]) = (-(1 + t) * w[0] * w[0] * w[0], -(1 + t) * w[1] * w[1] * w[1])),
        SplitOperator.Create(2, (t, w, dw) => (dw[0], dw[1]) = (-(1 + Math.Cos(t)) * w[1], (1 + Math.Cos(t)) * w[0])),
    ];

    private static ISplitOperator LinearPart(JsonNode part, double omega)
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseOfRowArrays(part["A"].AsArray().Select(Values));
        if (part["g0"] is null) return SplitOperator.Linear(matrix);
        (double[] g0, double[] g1, double[] gs) = (Vector("g0"), Vector("g1"), Vector("gs"));
        return SplitOperator.Linear(matrix, (t, g) =>
        {
            for (int i = 0; i < g.Length; i++) g[i] = g0[i] + g1[i] * t + gs[i] * Math.Sin(omega * t);
        });

        double[] Vector(string key) => part[key] is { } values ? Values(values) : new double[matrix.RowCount];
    }
}

public sealed record SplitCase(ISplitOperator[] Parts, double[] Start, double T0, double T1, double[] Exact)
{
    public Solution Solve(IMethod method, SolveOptions options) => new SplitProblem(Parts).Solve(method, Start, T0, T1, options);

    public double Error(IMethod method, SolveOptions options) => Numbers.Distance(Solve(method, options).FinalState, Exact);

    public double ObservedOrder(IMethod method, int steps) =>
        Math.Log2(Error(method, Numbers.Exactly(steps)) / Error(method, Numbers.Exactly(2 * steps)));

    public SplitCase InOrder(params int[] sequence) => this with { Parts = [.. sequence.Select(index => Parts[index])] };
}
