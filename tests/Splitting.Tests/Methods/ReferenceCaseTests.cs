using System.Text.Json.Nodes;

namespace Splitting.Tests.Methods;

public class ReferenceCaseTests
{
    public static TheoryData<string> Ids =>
        [.. SplittingCases.All.Where(c => (string)c["method"] is "lie" or "strang" && c["richardson"] is null).Select(c => (string)c["id"])];

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_state_matches_the_independent_implementation(string id)
    {
        JsonNode expected = SplittingCases.All.Single(c => (string)c["id"] == id);
        SplitCase problem = SplittingCases.Problem((string)expected["problem"]).InOrder([.. expected["sequence"].AsArray().Select(i => (int)i)]);
        IMethod method = (string)expected["method"] == "lie" ? new Lie() : new Strang();

        Solve((int)expected["steps"]).ShouldBeNear(SplittingCases.Values(expected["state"]), (double)expected["tolerance"]);
        if (expected["order_steps"] is not JsonArray steps) return;
        double[] errors = [.. steps.Select(count => Numbers.Distance(Solve((int)count), problem.Exact))];
        Math.Log2(errors[0] / errors[1]).Should().BeApproximately((double)expected["observed_order"], 0.011);

        double[] Solve(int count) => problem.Solve(method, Numbers.Exactly(count)).FinalState;
    }
}
