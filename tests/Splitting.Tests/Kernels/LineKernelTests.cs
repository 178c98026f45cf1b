using Splitting.Kernels;

namespace Splitting.Tests.Kernels;

public class LineKernelTests
{
    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void The_stencil_matches_scalar_code(int width)
    {
        foreach (int n in Widths.AwkwardLengths)
        {
            double[] u = Numbers.Random(n + 2, 1),
                lower = Numbers.Random(n, 2),
                upper = Numbers.Random(n, 3),
                result = new double[n];
            var kernel = new TwoStencils(lower, upper, u, result);
            Widths.Of(width).Run(ref kernel);

            result.ShouldBeNear(
                lower.Select((_, i) => (lower[i] + 2) * (u[i] - u[i + 1]) + (upper[i] + 3) * (u[i + 2] - u[i + 1])),
                1e-14
            );
        }
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Line_solves_satisfy_their_equations_in_every_lane(int width)
    {
        var cases =
            from length in new[] { 1, 2, 3, 17 }
            from lanes in Enumerable.Range(1, 19).Append(67)
            from periodic in new[] { false, true }
            from shared in new[] { false, true }
            where length > 1 || !periodic
            select (length, lanes, periodic, shared);
        foreach ((int length, int lanes, bool periodic, bool shared) in cases)
        {
            int stride = lanes + 3,
                own = shared ? 1 : lanes;
            double[] lower = Numbers.Random(length * own, 1, 0, 5),
                upper = Numbers.Random(length * own, 2, 0, 5);
            double[] b = Numbers.Random(length * stride, 3),
                x = [.. b];
            var panel = new TridiagonalPanel(lower, upper, own, periodic);

            panel.TryFactor(0.7, Widths.Of(width)).Should().BeTrue();
            panel.Solve(x, stride, lanes, Widths.Of(width), x);

            b.Select((_, at) => Equation(at / stride, at % stride)).ShouldBeNear(b, 1e-13);

            double At(int i, int lane) => periodic || (uint)i < length ? x[(i + length) % length * stride + lane] : 0;

            double Equation(int i, int lane) =>
                lane >= lanes
                    ? At(i, lane)
                    : At(i, lane)
                        - 0.7
                            * (
                                lower[i * own + lane % own] * (At(i - 1, lane) - At(i, lane))
                                + upper[i * own + lane % own] * (At(i + 1, lane) - At(i, lane))
                            );
        }
    }

    [Fact]
    public void A_singular_line_is_reported() =>
        new TridiagonalPanel([1], [1], coefficientLanes: 1, periodic: false).TryFactor(-0.5, Processor.Serial).Should().BeFalse();

    [Fact]
    public void A_tile_of_any_shape_is_transposed()
    {
        for (int rows = 1; rows < 19; rows++)
        {
            for (int columns = 1; columns < 19; columns++)
            {
                double[] source = Numbers.Random(rows * columns, 1),
                    result = new double[source.Length];
                Transpose.Copy(source, rows, columns, result);
                result.ShouldBeNear(source.Select((_, at) => source[at % rows * columns + at / rows]), 0);
            }
        }
    }

    private readonly struct TwoStencils(double[] lower, double[] upper, double[] u, double[] result) : IWideKernel
    {
        public void Run<TV>()
            where TV : unmanaged, ILanes<TV>
        {
            Stencil.Apply<TV, Varying>(
                new(lower, result.Length),
                new(upper, result.Length),
                u,
                u.AsSpan(1),
                u.AsSpan(2),
                accumulate: false,
                result
            );
            Stencil.Apply<TV, Constant>(new(2), new(3), u, u.AsSpan(1), u.AsSpan(2), accumulate: true, result);
        }
    }
}
