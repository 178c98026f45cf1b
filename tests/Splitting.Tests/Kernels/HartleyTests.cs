using CsCheck;
using Splitting.Kernels;

namespace Splitting.Tests.Kernels;

public class HartleyTests
{
    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Every_line_gets_the_sum_that_defines_the_transform(int width) =>
        Gen.Select(Gen.Int[2, 130], Gen.Enum<Continuation>(), Gen.Int[1, 37], Gen.Int[1, 3])
            .Where((points, kind, _, _) => PanelFft.Supports(HartleyTransform.PeriodOf(points, kind)))
            .Seeded(171)
            .Sample(
                (points, kind, stride, layers) =>
                {
                    var transform = new HartleyTransform(points, kind, new Processor(2, width));
                    double[] given = Numbers.Random(points * stride * layers, points);
                    double[] found = [.. given];

                    transform.Apply(found, stride);

                    found.ShouldBeNear(given.Select((_, at) => Sum(at)), 1e-14 * transform.Period);

                    double Sum(int at)
                    {
                        int k = at / stride % points;
                        double[] line = [.. Enumerable.Range(0, points).Select(j => given[at + (j - k) * stride])];
                        double[] period = kind switch
                        {
                            Continuation.Periodic => line,
                            Continuation.Even => [.. line, .. line[1..^1].Reverse()],
                            _ => [0, .. line, 0, .. line.Reverse().Select(x => -x)],
                        };
                        return period.Select((x, j) => x * Cas(j * (k + transform.FirstFrequency), period.Length)).Sum();
                    }
                },
                iter: 40,
                threads: 1
            );

    private static double Cas(int turns, int period) =>
        double.CosPi(2.0 * (turns % period) / period) + double.SinPi(2.0 * (turns % period) / period);
}
