using System.Buffers.Binary;
using Splitting.Pde;

namespace Splitting.Tests.Integration;

public sealed class CheckpointFileTests : IDisposable
{
    private static readonly SplitProblem Decay = Scalar.Problem(Split.NotCommuting, (_, y) => -y * y);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // These files were written by the first release. They must never be regenerated.
    [Theory]
    [InlineData("bdf")]
    [InlineData("strang")]
    [InlineData("sdc")]
    [InlineData("dcs")]
    [InlineData("extrapolated")]
    [InlineData("fixed")]
    public void A_file_of_version_1_opens_whole_and_goes_on(string name)
    {
        (SplitProblem problem, IMethod method, SolveOptions options) = Stored(name);

        Integrator loaded = Integrator.Load(
            Path.Combine(AppContext.BaseDirectory, "Reference", $"checkpoint-1-{name}.bin"),
            problem,
            method,
            options
        );

        loaded.Time.Should().Be(0.5);
        loaded.State.ToArray().ShouldBeNear(Exact(0.5), 1e-4);
        loaded.Statistics.AcceptedSteps.Should().BeGreaterThan(2);
        loaded.AdvanceTo(1);
        loaded.State.ToArray().ShouldBeNear(Exact(1), 1e-4);
        loaded.Events.Select(e => e.Time).ShouldBeNear([0.75], 1e-9);
    }

    [Fact]
    public void Every_cut_and_every_flipped_bit_is_noticed()
    {
        byte[] whole = Saved();
        for (int at = 0; at < whole.Length; at++)
        {
            byte[] flipped = [.. whole];
            flipped[at] ^= (byte)(1 << at % 8);
            Loading(whole[..at]).Should().Throw<InvalidDataException>().WithMessage("*cut short*");
            Loading(flipped).Should().Throw<InvalidDataException>().Which.Message.Should().NotContain("another run");
        }
    }

    [Fact]
    public void A_false_length_takes_no_memory_even_under_a_right_checksum()
    {
        byte[] whole = Saved();
        for (int at = 12; at < whole.Length - 20; at++)
        {
            byte[] forged = [.. whole];
            BinaryPrimitives.WriteInt32LittleEndian(forged.AsSpan(at), 2_000_000_000);
            BinaryPrimitives.WriteUInt32LittleEndian(forged.AsSpan(^12), Crc32C(forged.AsSpan(..^12)));
            BinaryPrimitives.WriteUInt32LittleEndian(forged.AsSpan(^4), Crc32C(forged.AsSpan(..^4)));
            Exception refusal = null;

            Numbers.BytesAllocatedBy(() => refusal = Record.Exception(Loading(forged))).Should().BeLessThan(200_000);

            (refusal is null or InvalidDataException).Should().BeTrue($"{refusal} is not a clear error");
        }
    }

    [Fact]
    public void The_frame_is_as_the_manual_says()
    {
        byte[] file = Saved();

        file[..12].Should().Equal([.. "SPLITCKP"u8, 1, 0, 0, 0]);
        BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(12)).Should().Be(file.Length - 28);
        BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(^4)).Should().Be(Crc32C(file.AsSpan(..^4)));
        Crc32C("123456789"u8).Should().Be(0xE3069283);
        file[8] = 2;
        Loading(file).Should().Throw<InvalidDataException>().WithMessage("*format version 2*later release*");
    }

    [Theory]
    [InlineData("the dimension is 1 there and 2 here")]
    [InlineData("the number of terms is 2 there and 1 here")]
    [InlineData("the method is Bdf there and Lie here")]
    [InlineData("the step size is adaptive there and fixed here")]
    [InlineData("the number of events is 0 there and 1 here")]
    public void Another_run_is_refused_with_the_difference(string difference)
    {
        SplitProblem problem =
            difference.Contains("dimension") ? new(SplitOperator.Create(2, (_, _, _) => { }))
            : difference.Contains("terms") ? new(Decay.Terms[0])
            : Decay;
        var options = new SolveOptions
        {
            Steps = difference.Contains("fixed") ? 3 : null,
            Events = difference.Contains("events") ? [new((t, _) => t)] : null,
        };

        FluentActions
            .Invoking(() =>
                Integrator.Load(new MemoryStream(Saved()), problem, difference.Contains("Lie") ? new Lie() : new Bdf(), options)
            )
            .Should()
            .Throw<InvalidDataException>()
            .WithMessage($"*another run: {difference}. Give*");
    }

    [Fact]
    public void A_large_checkpoint_can_lie_among_other_data()
    {
        var problem = new SplitProblem(SplitOperator.Create(30_000, (_, _, _) => { }));
        double[] state = Numbers.Random(30_000, 1);
        using var stream = new MemoryStream();
        new Integrator(problem, new Lie(), state, 7).Save(stream);
        stream.WriteByte(42);
        stream.Position = 0;

        Integrator.Load(stream, problem, new Lie(), null).State.SequenceEqual(state).Should().BeTrue();
        stream.ReadByte().Should().Be(42);
    }

    [Fact]
    public void A_save_that_fails_leaves_the_old_file_and_nothing_else()
    {
        (string path, Integrator integrator) = (_folder["run.bin"], null);
        integrator = new(Decay, new Bdf(), [1], 0, new() { AfterStep = (_, _, _) => integrator.Save(path) });
        integrator.Save(path);

        integrator
            .Invoking(run => run.AdvanceTo(1))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*middle of AdvanceTo*");
        integrator
            .Invoking(run => run.Save(_folder["missing/run.bin"]))
            .Should()
            .Throw<DirectoryNotFoundException>()
            .WithMessage("*create it first*");

        Integrator.Load(path, Decay, new Bdf(), null).Time.Should().Be(0);
        _folder.Files.Should().Equal("run.bin");
    }

    internal static double[] Exact(double t) =>
        [
            .. Enumerable
                .Range(0, 30)
                .Select(i =>
                    Math.Exp(-t) * (1 + Math.Exp(-0.1 * Math.Pow(60 * double.SinPi(1 / 30.0), 2) * t) * double.SinPi(i / 15.0))
                ),
        ];

    internal static (SplitProblem, IMethod, SolveOptions) Stored(string name)
    {
        var ring = new CartesianGrid(Axis.Periodic(0, 1, 30));
        var half = Kinetics.Define(1, (_, y, rate) => rate[0] = -0.5 * y[0]);
        var problem = new SplitProblem(
            new Reaction(ring, half),
            new Diffusion(ring, 0.1),
            SplitOperator.Create(30, new Reaction(ring, half).Evaluate)
        );
        IMethod method = name switch
        {
            "bdf" => new Bdf(),
            "strang" => new Strang(),
            "sdc" => new SpectralDeferredCorrection(),
            "dcs" => new DeferredCorrectionSplitting(),
            "extrapolated" => new ExtrapolatedDouglas(),
            _ => new AdiBdf2(),
        };
        return (problem, method, new() { Steps = name == "fixed" ? 500 : null, Events = [new((t, _) => t - 0.75)] });
    }

    private static byte[] Saved()
    {
        var integrator = new Integrator(Decay, new Bdf(), [1], 0);
        integrator.AdvanceTo(1);
        using var stream = new MemoryStream();
        integrator.Save(stream);
        return stream.ToArray();
    }

    private static Action Loading(byte[] file) => () => Integrator.Load(new MemoryStream(file), Decay, new Bdf(), null);

    private static uint Crc32C(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (int bit = 0; bit < 8 * bytes.Length; bit++)
            crc = crc >> 1 ^ ((crc ^ (uint)bytes[bit / 8] >> bit % 8) & 1) * 0x82F63B78;
        return ~crc;
    }
}
