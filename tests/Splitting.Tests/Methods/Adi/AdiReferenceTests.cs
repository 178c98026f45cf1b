using System.Numerics;
using System.Text.Json.Nodes;
using Splitting.Problems;

namespace Splitting.Tests.Methods;

public class AdiReferenceTests
{
    private static readonly JsonNode File = ReferenceFile.Load("stabilizing-corrections");

    public static TheoryData<int> Cases => ReferenceFile.Indices(File["cases"]);

    public static TheoryData<int> Waves => ReferenceFile.Indices(File["wave_cases"]);

    public static TheoryData<int> Factors => ReferenceFile.Indices(File["stability_factors"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_state_the_order_and_the_last_correction_match(int index)
    {
        JsonNode expected = File["cases"][index];
        SplitCase problem = Problem((string)expected["problem"], (string)expected["time_derivative"] == "analytic");
        problem = problem with { Parts = Arrange(problem.Parts, expected) };
        (AdiMethod method, int steps, double tolerance) = (
            Method(expected),
            (int)expected["steps"],
            (double)expected["tolerance"]
        );
        double last = problem.T1 - (problem.T1 - problem.T0) / steps;

        Solution solution = problem.Solve(method, Numbers.Exactly(steps) with { OutputTimes = [last] });

        solution.FinalState.ShouldBeNear(expected["state"].Values(), tolerance);
        if (expected["order_steps"] is { } counts)
            problem.ObservedOrder(method, (int)counts[0]).Should().BeApproximately((double)expected["observed_order"], 0.011);
        if (expected["estimate"] is not { } estimate)
            return;
        var stage = new Douglas
        {
            Theta = (double)expected["theta"],
            Linearized = method is HundsdorferVerwer { Linearized: true },
        };
        solution
            .FinalState.Zip(
                (problem with { Start = solution[0], T0 = last }).Solve(stage, Numbers.Exactly(1)).FinalState,
                (a, b) => a - b
            )
            .ShouldBeNear(estimate.Values(), tolerance);
    }

    [Theory]
    [MemberData(nameof(Waves))]
    public void The_travelling_wave_matches(int index)
    {
        JsonNode expected = File["wave_cases"][index],
            data = expected["problem"];
        var wave = new TravellingWave((int)data["N"], (double)data["alpha"], (double)data["epsilon"], (double)data["gamma"]);
        ISplitOperator[] terms = Arrange(wave.Terms((string)expected["time_derivative"] == "analytic"), expected);

        (double[] state, double error) = wave.Solve(terms, Method(expected), Numbers.Exactly((int)expected["steps"]));

        expected["sample_nodes"]
            .AsArray()
            .Select(node => state[((int)node[1] - 1) * (wave.Intervals - 1) + (int)node[0] - 1])
            .Append(error)
            .ShouldBeNear([.. expected["samples"].Values(), (double)expected["rms_error"]], (double)expected["tolerance"]);
    }

    [Theory]
    [MemberData(nameof(Factors))]
    public void The_stability_factor_matches(int index)
    {
        JsonNode expected = File["stability_factors"][index];
        Complex factor = new StabilityFunction(Method(expected), explicitTerms: 0).Evaluate([
            .. expected["z"].AsArray().Select(z => new Complex((double)z[0], (double)z[1])),
        ]);

        new[] { factor.Real, factor.Imaginary }.ShouldBeNear(expected["r"].Values(), 1e-13);
    }

    internal static SplitCase Problem(string name, bool exactTimeDerivatives = false)
    {
        JsonNode entry = File["problems"][name];
        SplitCase problem = SplittingCases.Problem(entry, Nonlinear());
        return !exactTimeDerivatives
            ? problem
            : problem with
            {
                Parts = [.. problem.Parts.Select((part, j) => part.WithTimeDerivative(Derivative(j)))],
            };

        RightHandSide Derivative(int part) =>
            (t, w, dt) =>
            {
                if (name == "nonlinear")
                {
                    (dt[0], dt[1]) =
                        part == 0 ? (Math.Cos(t) * w[1], -2 * Math.Sin(2 * t))
                        : part == 1 ? (-w[0] * w[0] * w[0], 2 * t)
                        : (-Math.Exp(-t), w[0]);
                    return;
                }

                (JsonNode data, double omega) = (entry["parts"][part], (double)entry["omega"]);
                for (int i = 0; i < dt.Length && data["g1"] is not null; i++)
                    dt[i] = (double)data["g1"][i] + (double)data["gs"][i] * omega * Math.Cos(omega * t);
            };
    }

    private static ISplitOperator[] Nonlinear() =>
        [
            SplitOperator.Create(
                2,
                (t, w, f) => (f[0], f[1]) = (Math.Sin(t) * w[1], Math.Cos(2 * t) - w[0] * w[1]),
                (t, w, j) => (j[0, 1], j[1, 0], j[1, 1]) = (Math.Sin(t), -w[1], -w[0])
            ),
            SplitOperator.Create(
                2,
                (t, w, f) => (f[0], f[1]) = (w[1] - (1 + t) * w[0] * w[0] * w[0], t * t - 2 * w[1]),
                (t, w, j) => (j[0, 0], j[0, 1], j[1, 1]) = (-3 * (1 + t) * w[0] * w[0], 1, -2)
            ),
            SplitOperator.Create(
                2,
                (t, w, f) => (f[0], f[1]) = (Math.Exp(-t) - w[0], t * w[0] - w[1] * w[1] * w[1]),
                (t, w, j) => (j[0, 0], j[1, 0], j[1, 1]) = (-1, t, -3 * w[1] * w[1])
            ),
        ];

    private static ISplitOperator[] Arrange(ISplitOperator[] parts, JsonNode entry) =>
        [
            .. entry["explicit"].Values().Select(j => parts[(int)j].AsExplicit()),
            .. entry["implicit"].Values().Select(j => parts[(int)j]),
        ];

    private static AdiMethod Method(JsonNode entry)
    {
        (string name, double theta) = ((string)entry["method"], (double?)entry["theta"] ?? 0);
        AdiMethod method = name switch
        {
            "douglas" or "douglas_linearised" => new Douglas { Theta = theta, Linearized = name != "douglas" },
            "douglas_heun_first" => new Douglas { Theta = theta, ExplicitCorrection = ExplicitCorrection.BeforeSweep },
            "douglas_heun_last" => new Douglas { Theta = theta, ExplicitCorrection = ExplicitCorrection.AfterSweep },
            "hundsdorfer_verwer" or "hundsdorfer_verwer_linearised" => new HundsdorferVerwer
            {
                Theta = theta,
                Linearized = name != "hundsdorfer_verwer",
            },
            "craig_sneyd" => new CraigSneyd { Theta = theta },
            "modified_craig_sneyd" => new ModifiedCraigSneyd { Theta = theta },
            "bdf2" => new AdiBdf2(),
            "yanenko" => new Yanenko(),
            _ => throw new InvalidDataException($"{name} is an unknown method."),
        };
        return method with
        {
            Damping = Enum.Parse<DampingStart>(((string)entry["damping"] ?? "none").Replace("_", ""), ignoreCase: true),
        };
    }
}
