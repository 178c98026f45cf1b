using Splitting.Kernels;

namespace Splitting.Tests.Kernels;

public class VectorTests
{
    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Linear_combinations_match_scalar_code_and_write_nothing_beyond_the_result(int width)
    {
        var vectors = new Vectors(Widths.Of(width));
        foreach (int n in Widths.AwkwardLengths)
        {
            double[] x = Numbers.Random(n, 1),
                y = Numbers.Random(n, 2),
                z = Numbers.Random(n, 3),
                u = Numbers.Random(n, 4);
            Check(r => vectors.AddScaled(x, 2, y, r), i => x[i] + 2 * y[i]);
            Check(r => vectors.Subtract(x, y, r), i => x[i] - y[i]);
            Check(r => vectors.Combine(2, x, 3, y, 5, z, r), i => 2 * x[i] + 3 * y[i] + 5 * z[i]);
            Check(r => vectors.Combine(2, x, 3, y, 5, z, 7, u, r), i => 2 * x[i] + 3 * y[i] + 5 * z[i] + 7 * u[i]);
            Check(r => vectors.AddStages(2, x, 3, [0.5, -1], [y, z, u], r), i => 2 * x[i] + 3 * (0.5 * y[i] - z[i]));
            Check(r => vectors.Combine(2, r, 3, y, r), i => 2 * 9 + 3 * y[i]);

            void Check(Action<Span<double>> kernel, Func<int, double> scalar)
            {
                double[] padded = [.. Enumerable.Repeat(9.0, n + 2)];
                kernel(padded.AsSpan(1, n));
                padded.ShouldBeNear([9, .. Enumerable.Range(0, n).Select(scalar), 9], 1e-14);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Reductions_match_scalar_code_and_have_the_same_bits_on_one_thread(int width)
    {
        foreach (int n in Widths.AwkwardLengths.Skip(1))
        {
            double[] e = Numbers.Random(n, 1),
                a = Numbers.Random(n, 2),
                b = Numbers.Random(n, 3),
                tol = Numbers.Random(n, 4, 1, 2);
            Reductions threaded = new(Widths.Of(width), n),
                serial = new(new Processor(1, width), n);

            threaded.Dot(a, b).Should().Be(serial.Dot(a, b)).And.BeApproximately(a.Zip(b, (p, q) => p * q).Sum(), 1e-11);
            threaded
                .WeightedNorm<Constant>(e, a, b, new(0.5), new(2), isMaximum: false)
                .Should()
                .Be(serial.WeightedNorm<Constant>(e, a, b, new(0.5), new(2), isMaximum: false))
                .And.BeApproximately(Rms(_ => 0.5, _ => 2), 1e-13);
            threaded
                .WeightedNorm<Constant>(e, a, b, new(0.5), new(0), isMaximum: true)
                .Should()
                .BeApproximately(2 * e.Max(Math.Abs), 1e-15);
            threaded
                .WeightedNorm<Varying>(e, a, b, new(tol, tol.Length), new(tol, tol.Length), isMaximum: false)
                .Should()
                .BeApproximately(Rms(i => tol[i], i => tol[i]), 1e-13);

            double Rms(Func<int, double> absolute, Func<int, double> relative) =>
                Math.Sqrt(
                    Enumerable
                        .Range(0, n)
                        .Average(i => Math.Pow(e[i] / (absolute(i) + relative(i) * Math.Max(Math.Abs(a[i]), Math.Abs(b[i]))), 2))
                );
        }
    }

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void A_value_that_is_not_finite_is_seen_in_any_lane(int width)
    {
        const int N = 37;
        var reductions = new Reductions(Widths.Of(width), N);
        double[] good = Numbers.Random(N, 1);
        reductions.AllFinite(good).Should().BeTrue();
        foreach (double bad in new[] { double.NaN, double.NegativeInfinity })
        {
            for (int at = 0; at < N; at++)
            {
                double[] x = [.. good[..at], bad, .. good[(at + 1)..]];
                reductions.AllFinite(x).Should().BeFalse();
                reductions.WeightedNorm<Constant>(good, good, x, new(1), new(1), isMaximum: false).Should().Be(double.NaN);
                reductions.WeightedNorm<Constant>(good, good, x, new(1), new(1), isMaximum: true).Should().Be(double.NaN);
            }
        }
    }

    [Fact]
    public void A_short_operand_is_refused_and_not_read_past() =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new Vectors(Processor.Serial).AddScaled(new double[8], 1, new double[7], new double[8])
        );

    [Fact]
    public void The_team_runs_every_chunk_once_and_throws_what_one_thread_would()
    {
        var processor = new Processor(Environment.ProcessorCount);
        for (int round = 0; round < 200; round++)
        {
            var job = new CountingJob(new int[round + 1], FailFrom: int.MaxValue);
            processor.For(ref job, job.Counts.Length, nanoseconds: 1e9);
            job.Counts.Should().OnlyContain(count => count == 1);
        }

        var failing = new CountingJob(new int[100], FailFrom: 30);
        Assert.Throws<InvalidDataException>(() => processor.For(ref failing, 100, nanoseconds: 1e9)).Message.Should().Be("30");
    }

    private readonly record struct CountingJob(int[] Counts, int FailFrom) : IChunkedJob
    {
        public void Run(int chunk, int worker) =>
            Counts[chunk] += chunk < FailFrom ? 1 : throw new InvalidDataException($"{chunk}");
    }
}
