using System.Text.Json.Nodes;

namespace Splitting.Tests.Methods;

public class SplittingReferenceTests
{
    public static TheoryData<string> Ids => [.. SplittingCases.All.Select(c => (string)c["id"])];

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_state_matches_the_independent_implementation(string id)
    {
        JsonNode expected = SplittingCases.All.Single(c => (string)c["id"] == id);
        SplitCase problem = SplittingCases.Problem((string)expected["problem"]);
        IMethod method = Method(expected).InOrder([.. expected["sequence"].AsArray().Select(i => (int)i)]);

        Solve((int)expected["steps"]).ShouldBeNear(expected["state"].Values(), (double)expected["tolerance"]);
        if (expected["order_steps"] is not JsonArray steps)
            return;
        double[] errors = [.. steps.Select(count => Numbers.Distance(Solve((int)count), problem.Exact))];
        Math.Log2(errors[0] / errors[1]).Should().BeApproximately((double)expected["observed_order"], 0.011);

        double[] Plain(IMethod scheme, int count) => problem.Solve(scheme, Numbers.Exactly(count)).FinalState;

        double[] Solve(int count) =>
            (string)expected["richardson"] switch
            {
                "local" => Plain(new Richardson(method), count),
                "global" => Richardson.Extrapolate(Plain(method, count), Plain(method, 2 * count), (int)expected["p"]),
                _ => Plain(method, count),
            };
    }

    private static IMethod Method(JsonNode expected) =>
        ((string)expected["method"], (string)expected["start"]) switch
        {
            ("lie", _) => new Lie(),
            ("strang", _) => new Strang(),
            ("source", _) => new SourceSplitting(),
            ("balanced", _) => new BalancedStrang { Balancing = Balancing.Balanced },
            ("balanced_one_sided", _) => new BalancedStrang { Balancing = Balancing.OneSided },
            ("rebalanced", "zero") => new BalancedStrang(),
            ("rebalanced", "balanced") => new BalancedStrang { Balancing = Balancing.RebalancedFromRates },
            _ => throw new InvalidDataException($"{expected["id"]} has an unknown method."),
        };
}
