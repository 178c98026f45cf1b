using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;

namespace Splitting.Tests.Methods;

public class DcsReferenceTests
{
    private static readonly JsonNode File = ReferenceFile.Load("dcs");

    public static TheoryData<int> Cases => ReferenceFile.Indices(File["cases"]);

    public static TheoryData<int> Traces => ReferenceFile.Indices(File["traces"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_state_and_the_errors_match_forty_digit_arithmetic(int index)
    {
        JsonNode expected = File["cases"][index];
        SplitCase problem = Problem((string)expected["problem"]);
        DeferredCorrectionSplitting method = Method(expected, (int)expected["corrections"]);

        ShouldMatch(problem.Solve(method, Numbers.Exactly((int)expected["steps"])).FinalState, expected["state"].Values());

        foreach (
            (double steps, double error) in File["problems"]
                [(string)expected["problem"]]["order_steps"]
                .Values()
                .Zip(expected["errors"].Values())
        )
            problem.Error(method, Numbers.Exactly((int)steps)).Should().BeApproximately(error, 1e-5 * error + 1e-13);
        if ((int?)expected["expected_order"] is > 0 and int order)
            method.CreateStepper(Runs.ContextOf(problem.Parts, 1e-6)).Order.Should().Be(order);
    }

    [Theory]
    [MemberData(nameof(Traces))]
    public void Every_sweep_and_its_estimate_match(int index)
    {
        JsonNode trace = File["traces"][index];
        JsonArray expected = trace["sweeps"].AsArray();
        SplitCase problem = Problem((string)trace["problem"]);

        IReadOnlyList<DcsIterate> sweeps = DcsIterate.Trace(
            new(problem.Parts),
            Method(trace, expected.Count - 1),
            problem.Start,
            problem.T0,
            (double)trace["h"]
        );

        sweeps.Should().HaveCount(expected.Count);
        foreach ((DcsIterate sweep, JsonNode wanted) in sweeps.Zip(expected))
        {
            ShouldMatch([.. sweep.Nodes.SelectMany(node => node)], wanted["nodes"].Values());
            ShouldMatch([sweep.Defect], wanted["defect"].Values());
            if (wanted["estimate"] is null)
                sweep.EstimatedError.Should().Be(double.PositiveInfinity);
            else
                ShouldMatch([sweep.EstimatedError], wanted["estimate"].Values());
        }
    }

    internal static SplitCase Problem(string name)
    {
        JsonNode problem = File["problems"][name];
        return new(
            name == "rotor" ? Rotor() : Linear(problem),
            problem["u0"].Values(),
            (double)problem["t0"],
            (double)problem["t1"],
            problem["exact"].Values()
        );
    }

    private static void ShouldMatch(double[] found, double[] expected) =>
        found.ShouldBeNear(expected, 1e-12 * Math.Max(1, expected.Max(Math.Abs)));

    private static DeferredCorrectionSplitting Method(JsonNode entry, int corrections) =>
        new()
        {
            Propagator = (string)entry["splitting"] == "lie" ? new Lie() : new Strang(),
            Filtered = (string)entry["variant"] == "filtered",
            Corrections = corrections,
        };

    private static ISplitOperator[] Linear(JsonNode problem)
    {
        Matrix<double>[] matrices = [.. problem["matrices"].AsArray().Select(Matrix)];
        ISplitOperator[] terms = [.. matrices.Select(matrix => SplitOperator.Linear(matrix))];
        if (problem["quadrature_matrix"] is { } whole)
            terms[0] = SplitOperator.Linear(Matrix(whole) - matrices[1]).WithStandIn(terms[0]);
        return terms;

        static Matrix<double> Matrix(JsonNode rows) => CreateMatrix.DenseOfRowArrays(rows.AsArray().Select(ReferenceFile.Values));
    }

    private static ISplitOperator[] Rotor()
    {
        const double Kappa = 0.75,
            Alpha = 0.5,
            Gamma = 1.5;
        return
        [
            SplitOperator.Create(
                2,
                (t, u, du) => (du[0], du[1]) = (-Speed(t, u) * u[1], Speed(t, u) * u[0]),
                (t, u, j) =>
                    (j[0, 0], j[0, 1], j[1, 0], j[1, 1]) = (
                        -2 * Kappa * u[0] * u[1],
                        -Speed(t, u) - 2 * Kappa * u[1] * u[1],
                        Speed(t, u) + 2 * Kappa * u[0] * u[0],
                        2 * Kappa * u[0] * u[1]
                    )
            ),
            SplitOperator.Create(
                2,
                (t, u, du) => (du[0], du[1]) = (-Alpha * (1 + t) * u[0] * u[0] * u[0], Gamma * Math.Sin(2 * t) - u[1]),
                (t, u, j) => (j[0, 0], j[1, 1]) = (-3 * Alpha * (1 + t) * u[0] * u[0], -1)
            ),
        ];

        static double Speed(double t, ReadOnlySpan<double> u) => 1 + 0.5 * Math.Cos(t) + Kappa * (u[0] * u[0] + u[1] * u[1]);
    }
}
