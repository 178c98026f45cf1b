using CsCheck;
using Splitting.Kernels;
using Splitting.Pde;
using Splitting.Pde.Tracing;

namespace Splitting.Tests.Kernels;

public class CompiledKernelTests
{
    private static readonly Func<Expr, Expr, Expr, Expr>[] Operations =
    [
        (a, b, _) => a + b,
        (a, b, _) => a - b,
        (a, b, c) => a * b + c,
        (a, b, c) => c - a * b,
        (a, b, _) => a / b,
        (a, b, c) => 0.3 * a - 1.7 * b + 2 * c + 1,
        (a, b, _) => Expr.Min(a, b) * 3,
        (a, b, _) => Expr.Max(a, b) + Expr.Abs(a),
        (a, b, c) => Expr.Select(a < b, c, 2),
        (a, b, c) => Expr.Select(a <= b, Expr.Sqrt(c), Expr.MaxMagnitude(a, c)),
    ];

    [Theory]
    [MemberData(nameof(Widths.All), MemberType = typeof(Widths))]
    public void Machine_code_gives_the_bits_of_the_tape_machine(int width)
    {
        Gen.Select(Gen.Int, Gen.Int[1, 150])
            .Seeded(178)
            .Sample(
                (seed, count) =>
                {
                    var random = new Random(seed);
                    var builder = new KernelBuilder();
                    List<Expr> values = [builder.Scalar(), .. builder.Read(0, 3)];
                    for (int k = 0; k < 25; k++)
                        values.Add(random.GetItems(Operations, 1)[0](Any(), Any(), Any()));
                    builder.Write(1, [values[1], .. values[^5..]]);
                    Kernel kernel = builder.Build();

                    Run(compile: true).Should().Equal(Run(compile: false));

                    Expr Any() => values[random.Next(values.Count)];

                    double[] Run(bool compile)
                    {
                        var runner = new KernelRunner(kernel, new Processor(1, width), compile);
                        var results = new double[6 * (count + 1)];
                        runner.IsCompiled.Should().Be(compile && width > 1);
                        runner.Run(count, [0.7], new(Numbers.Random(3 * count, seed), count), new(results, count + 1), default);
                        return results;
                    }
                },
                iter: 25,
                threads: 1
            );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_block_can_read_what_the_last_one_wrote_but_nothing_outside_its_array(bool compile)
    {
        var builder = new KernelBuilder();
        builder.Write(1, [2 * builder.Read(0, 1)[0] + 1]);
        var runner = new KernelRunner(builder.Build(-1, -1), Processor.Serial, compile);
        int lanes = runner.Lanes;
        var x = new double[4 * lanes];

        runner.Run(3 * lanes, [], new(x, 0, 3 * lanes), new(x, 0, 2 * lanes), default);

        x.Should().Equal(new[] { 7.0, 3, 1, 0 }.SelectMany(value => Enumerable.Repeat(value, lanes)));
        FluentActions
            .Invoking(() => runner.Run(4 * lanes, [], new(x, 0, 3 * lanes), new(x, 0, 2 * lanes), default))
            .Should()
            .Throw<ArgumentOutOfRangeException>();
    }
}
