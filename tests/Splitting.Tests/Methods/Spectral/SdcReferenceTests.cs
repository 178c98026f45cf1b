using System.Text.Json.Nodes;
using Splitting.Methods;

namespace Splitting.Tests.Methods;

public class SdcReferenceTests
{
    private static readonly JsonNode File = ReferenceFile.Load("sdc");

    public static TheoryData<int> Cases => ReferenceFile.Indices(File["cases"]);

    public static TheoryData<int> Traces => ReferenceFile.Indices(File["traces"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_state_and_the_order_match_fifty_digit_arithmetic(int index)
    {
        JsonNode expected = File["cases"][index];
        SplitCase problem = Problem((string)expected["problem"]);
        SpectralDeferredCorrection method = Method(expected["method"]);

        problem
            .Solve(method, Numbers.Exactly((int)expected["steps"]))
            .FinalState.ShouldBeNear(expected["state"].Values(), (double)expected["tolerance"]);

        if (expected["expected_order"] is not { } order)
            return;
        method.CreateStepper(Runs.ContextOf(problem.Parts, 1e-6)).Order.Should().Be((int)order);
        if (expected["order_errors"]?.Values() is not [_, > 1e-11])
            return;
        problem
            .ObservedOrder(method, (int)expected["order_steps"][0])
            .Should()
            .BeApproximately((double)expected["observed_order"], 0.02);
    }

    [Theory]
    [MemberData(nameof(Traces))]
    public void Every_iterate_of_a_step_matches(int index)
    {
        JsonNode trace = File["traces"][index];
        SplitCase problem = Problem((string)trace["problem"]);
        SpectralDeferredCorrection method = Method(trace["method"]);
        (double h, double t, double[] start, double[] end) = (
            (double)trace["dT"],
            (double)trace["t_start"],
            trace["u_start"].Values(),
            new double[2]
        );
        foreach ((int corrections, JsonNode iterate) in trace["iterates"].AsArray().Index())
        {
            // The end is no part of an iterate, and this one is allowed with any number of corrections.
            var stepper = (SdcStepper)
                (method with { Corrections = corrections, End = SdcEnd.Extrapolation }).CreateStepper(
                    Runs.ContextOf(problem.Parts, 1e-14)
                );
            Stepper before = method.CreateStepper(Runs.ContextOf(problem.Parts, 1e-14));
            if (t > 0)
                before.TryStep(0, h, problem.Start, end).Should().BeTrue();
            before.History.CopyTo(stepper.History);

            (stepper.TryStep(t, h, start, end) && before.TryStep(t, h, start, end)).Should().BeTrue();

            stepper.Nodes.Values.SelectMany(value => value).ShouldBeNear(iterate["values"].Values(), 1e-13);
            stepper.Nodes.Values.SelectMany(Residual).ShouldBeNear(iterate["residuals"].Values(), 1e-13);
            end.ShouldBeNear(trace["u_end"].Values(), 1e-13);

            IEnumerable<double> Residual(double[] value, int k)
            {
                var sum = new double[2];
                stepper.Nodes.AddSlopes(start, h, method.Quadrature.FromStart[k], sum);
                return sum.Zip(value, (a, b) => a - b);
            }
        }
    }

    internal static SplitCase Problem(string name)
    {
        JsonNode problem = File["problems"][name];
        (double alpha, double beta, double mu, double eta, double a, double b, double lam) = (
            P("alpha"),
            P("beta"),
            P("mu"),
            P("eta"),
            P("a"),
            P("b"),
            P("lam")
        );
        (Func<double, double, double, (double, double)> Stiff, Func<double, double, double, (double, double)> Mild) parts =
            name switch
            {
                "vdp_forced" or "vdp_imex" => (
                    (t, u, v) => (0, mu * (1 - u * u) * v + a * Math.Cos(t)),
                    (t, u, v) => (v, b * Math.Sin(2 * t) - u)
                ),
                "vdp_implicit" => ((_, u, v) => (v, mu * (1 - u * u) * v - u), (_, _, _) => (0, 0)),
                "vdp_paper" => ((_, _, _) => (0, 0), (_, u, v) => (v, mu * (1 - u * u) * v - u)),
                "prothero_robinson" => ((t, u, _) => (lam * (u - Math.Cos(t)), 0), (t, _, _) => (-Math.Sin(t), 0)),
                "dahlquist_preconditioned" => (
                    (_, u, v) => (eta * v - mu * u, -eta * u - mu * v),
                    (_, u, v) => (alpha * u - beta * v, beta * u + alpha * v)
                ),
                _ => ((_, u, v) => (alpha * u, alpha * v), (_, u, v) => (-beta * v, beta * u)),
            };
        double[] start = problem["u0"].Values();
        IReadOnlyList<ISplitOperator> terms =
            name == "dahlquist_preconditioned"
                ? new SplitProblem(Term(parts.Mild)).Preconditioned(Term(parts.Stiff)).Terms
                : [Term(parts.Stiff), Term(parts.Mild).AsExplicit()];
        return new([.. terms], start, 0, (double)problem["t_end"], problem["solution"].Values());

        double P(string key) => (double?)problem["parameters"][key] ?? 0;

        ISplitOperator Term(Func<double, double, double, (double First, double Second)> f) =>
            SplitOperator.Create(start.Length, (t, y, dydt) =>
                (dydt[0], dydt[^1]) = f(t, y[0], y[^1]) is var slope && y.Length == 1 ? (slope.First, slope.First) : slope
            );
    }

    private static SpectralDeferredCorrection Method(JsonNode method) =>
        SpectralDeferredCorrection.Classic(
            ReferenceFile.Rule((string)method["nodes"], (int)method["m"]),
            (int)method["corrections"]
        ) with
        {
            Starter = SdcStarter.Sbdf((int)method["starter_order"]),
            End = Enum.Parse<SdcEnd>(((string)method["end"]).Replace("_", ""), ignoreCase: true),
            Inconsistent = (string)method["correction"] == "inconsistent",
            Sweep = (string)method["form"] == "2-16" ? SdcSweep.NeighboringProblem : SdcSweep.Euler,
        };
}
