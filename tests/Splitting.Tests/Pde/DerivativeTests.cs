using CsCheck;
using Splitting.Pde;

namespace Splitting.Tests.Pde;

public class DerivativeTests
{
    public static TheoryData<int> Orders => [2, 4, 6, 8];

    [Fact]
    public void Even_points_give_the_textbook_weights()
    {
        var grid = new CartesianGrid(Axis.Periodic(0, 9, 9));
        double[] spike = [0, 0, 0, 0, 1, 0, 0, 0, 0];

        Of(Derivative.Second(grid, 4), spike)
            .ShouldBeNear([0, 0, -1.0 / 12, 16.0 / 12, -30.0 / 12, 16.0 / 12, -1.0 / 12, 0, 0], 1e-15);
        Of(Derivative.First(grid, 8), spike)
            .ShouldBeNear([-1.0 / 280, 4.0 / 105, -1.0 / 5, 4.0 / 5, 0, -4.0 / 5, 1.0 / 5, -4.0 / 105, 1.0 / 280], 1e-15);
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void A_polynomial_of_the_orders_degree_is_differentiated_exactly_on_any_axis_of_any_grid(int order) =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 15], Gen.Int[10, 25])
            .Seeded(273)
            .Sample(
                (direction, flags, n) =>
                {
                    Axis axis =
                        (flags & 1) == 0
                            ? Axis.Uniform(0, 1, n)
                            : Axis.FromPoints(
                                Enumerable.Range(0, n).Select(i => (i + 0.2 * double.SinPi(i * 3.0 / (n - 1))) / (n - 1))
                            );
                    if ((flags & 2) != 0)
                        axis = axis.WithoutLowerEnd();
                    if ((flags & 4) != 0)
                        axis = axis.WithExtraEndPoints();
                    if ((flags & 8) != 0)
                        axis = axis.WithoutUpperEnd();
                    Axis[] axes = [Axis.Uniform(1, 2, 3), Axis.Uniform(1, 2, 2), Axis.Uniform(1, 2, 4)];
                    axes[direction] = axis;
                    var grid = new CartesianGrid(axes);
                    double[] u = Field(0),
                        result = new double[u.Length];
                    GridPoint[] lines =
                    [
                        .. Enumerable.Range(0, u.Length).Select(grid.PointAt).Where(p => p[direction] == axis.Points[0]),
                    ];
                    double[] lower = [.. lines.Select(p => Value(p.With(direction, 0), 0))],
                        upper = [.. lines.Select(p => Value(p.With(direction, 1), 0))];

                    Derivative.First(grid, order, direction).Apply(u, result, lower, upper);
                    result.ShouldBeNear(Field(1), 1e-9);
                    Derivative.Second(grid, order, direction).Apply(u, result, lower, upper);
                    result.ShouldBeNear(Field(2), 1e-7);

                    double[] Field(int derivative) => grid.CreateState(p => Value(p, derivative));

                    double Value(GridPoint p, int derivative) =>
                        (p[(direction + 1) % 3] + 2 * p[(direction + 2) % 3])
                        * (
                            derivative == 0 ? 1
                            : derivative == 1 ? order
                            : order * (order - 1)
                        )
                        * Math.Pow(p[direction] - 0.4, order - derivative);
                },
                iter: 60,
                threads: 1
            );

    [Theory]
    [MemberData(nameof(Orders))]
    public void Joined_and_mirrored_ends_keep_the_full_order(int order)
    {
        foreach (bool mirrored in new[] { false, true })
        {
            Math.Log2(Error(24) / Error(48)).Should().BeApproximately(order, 0.1);

            double Error(int n)
            {
                var grid = new CartesianGrid(mirrored ? Axis.Uniform(0, Math.Tau, n + 1) : Axis.Periodic(0, Math.Tau, n));
                double[] u = grid.CreateState(p => Math.Cos(p.X));
                return Numbers.Distance(Of(Derivative.Second(grid, order, mirrored: mirrored), u), u.Select(value => -value));
            }
        }
    }

    [Fact]
    public void The_extra_points_lie_a_fifth_of_a_spacing_inside_the_ends()
    {
        Axis.Uniform(0, 3, 4).WithExtraEndPoints().Points.ShouldBeNear([0, 0.2, 1, 2, 2.8, 3], 1e-15);
        Axis.Interior(0, 3, 2).WithExtraEndPoints().Points.ShouldBeNear([0.2, 1, 2, 2.8], 1e-15);
    }

    [Fact]
    public void The_term_and_the_Jacobian_are_the_same_operator()
    {
        var grid = new CartesianGrid(Axis.Uniform(0, 1, 3), Axis.Interior(0, 1, 7));
        Derivative derivative = Derivative.Second(grid, 4, axis: 1);
        double[] y = Numbers.Random(42, 1),
            expected = [.. Of(derivative, y[..21]).Select(v => 2 * v), .. Of(derivative, y[21..]).Select(v => 3 * v)];
        SplitProblem frozen = new SplitProblem(derivative.AsTerm(2, 3)).Preconditioned(
            (_, _, jacobian) =>
            {
                derivative.AddTo(jacobian, 0, 0, 2);
                derivative.AddTo(jacobian, 1, 1, [.. Enumerable.Repeat(3.0, 21)]);
            }
        );

        derivative.AsTerm(2, 3).Slope(0, y).ShouldBeNear(expected, 1e-11);
        frozen.Terms[0].Slope(0, y).ShouldBeNear(expected, 1e-11);
    }

    private static double[] Of(Derivative derivative, double[] u)
    {
        var result = new double[u.Length];
        derivative.Apply(u, result);
        return result;
    }
}
