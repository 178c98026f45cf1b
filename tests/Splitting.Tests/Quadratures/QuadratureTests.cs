using System.Text.Json.Nodes;
using CsCheck;

namespace Splitting.Tests.Quadratures;

public class QuadratureTests
{
    private static readonly JsonNode Rules = ReferenceFile.Load("quadrature")["rules"];

    public static TheoryData<int> Cases => ReferenceFile.Indices(Rules);

    public static TheoryData<string> Families => ["gauss", "radau_right", "radau_left", "lobatto"];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_rule_matches_sixty_digit_values(int index)
    {
        JsonNode expected = Rules[index];
        Quadrature rule = ReferenceFile.Rule((string)expected["family"], (int)expected["m"]);

        rule.Order.Should().Be((int)expected["order"]);
        rule.Nodes.ToArray().ShouldBeNear(expected["nodes"].Values(), 1e-15);
        rule.Weights.ToArray().ShouldBeNear(expected["weights"].Values(), 1e-15);
        rule.IntegrationMatrix().ToRowMajorArray().ShouldBeNear(expected["from_start"].Values(), 1e-15);
        rule.NodeToNodeMatrix().ToRowMajorArray().ShouldBeNear(expected["node_to_node"].Values(), 1e-15);
    }

    // Chebyshev polynomials are as hard as any to integrate, where high powers of x would hide most of the nodes.
    [Theory]
    [MemberData(nameof(Families))]
    public void Every_count_is_exact_to_its_order_and_no_further(string family)
    {
        foreach (int count in Enumerable.Range(family == "lobatto" ? 2 : 1, 66).Append(100))
        {
            Quadrature rule = ReferenceFile.Rule(family, count);
            (double[] c, double[] w) = (rule.Nodes.ToArray(), rule.Weights.ToArray());

            c.Should().BeInAscendingOrder().And.OnlyHaveUniqueItems();
            for (int degree = 0; degree <= rule.Order; degree++)
            {
                double error = Math.Abs(c.Zip(w, (x, weight) => weight * Chebyshev(degree, x)).Sum() - Integral(degree, 1));
                (error < 1e-14).Should().Be(degree < rule.Order, $"degree {degree} on {rule} has the error {error}");
            }

            (
                rule.IntegrationMatrix()
                * MathNet.Numerics.LinearAlgebra.CreateVector.Dense([.. c.Select(x => Chebyshev(count - 1, x))])
            ).ShouldBeNear(c.Select(x => Integral(count - 1, x)), 1e-14);
        }
    }

    [Fact]
    public void The_largest_rule_integrates_a_fast_wave_on_any_interval()
    {
        (double[] nodes, double[] weights) = Quadrature.RadauRight(500).MapTo(3, -2);

        nodes
            .Zip(weights, (x, w) => w * Math.Cos(200 * x))
            .Sum()
            .Should()
            .BeApproximately((Math.Sin(-400) - Math.Sin(600)) / 200, 1e-12);
        nodes[^1].Should().Be(-2);
    }

    [Fact]
    public void Interpolation_reproduces_a_polynomial_inside_and_outside() =>
        Gen.Select(Gen.Int[2, 12], Gen.Double[-0.2, 1.2])
            .Seeded(257)
            .Sample(
                (count, x) =>
                {
                    Quadrature rule = Quadrature.Lobatto(count);
                    double[] values = [.. rule.Nodes.ToArray().Select(c => Math.Pow(c - 0.3, count - 1))];

                    rule.Interpolate(values, x).Should().BeApproximately(Math.Pow(x - 0.3, count - 1), 1e-12);
                    rule.Interpolate(values, rule.Nodes[1]).Should().Be(values[1]);
                },
                iter: 300,
                threads: 1
            );

    [Fact]
    public void Threads_share_one_rule_that_no_caller_can_change()
    {
        Quadrature[] rules = [.. ParallelEnumerable.Range(0, 8).Select(_ => Quadrature.GaussLegendre(77))];
        rules[0].IntegrationMatrix().Clear();

        rules.Distinct().Should().ContainSingle().Which.IntegrationMatrix()[0, 0].Should().BePositive();
    }

    private static double Chebyshev(int degree, double x) => Math.Cos(degree * 2 * Math.Atan2(Math.Sqrt(1 - x), Math.Sqrt(x)));

    private static double Integral(int degree, double to)
    {
        return Primitive(to) - Primitive(0);

        double Primitive(double x) =>
            (Chebyshev(degree + 1, x) / (degree + 1) - (degree == 1 ? 0 : Chebyshev(degree - 1, x) / (degree - 1))) / 4;
    }
}
