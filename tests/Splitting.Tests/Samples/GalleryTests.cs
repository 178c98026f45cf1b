using Spectre.Console;

namespace Splitting.Tests.Samples;

public sealed class GalleryTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void With_no_arguments_it_lists_its_samples()
    {
        (int code, string text) = Run();

        code.Should().Be(0);
        text.Should().ContainAll("bz", "spiral", "plume", "heston", "A spiral wave");
    }

    [Fact]
    public void Bz_reports_its_work_and_draws_two_pictures()
    {
        string folder = Path.Combine(_folder.FullName, "[red] new");

        (int code, string text) = Run("bz", "--out", folder, "--tolerance", "1e-2");

        code.Should().Be(0);
        text.Should().ContainAll("accepted", "Time", "Vector width", "[red] new");
        Directory.GetFiles(folder).Select(Path.GetFileName).Should().BeEquivalentTo("bz-wave.png", "bz-steps.png");
        Directory.GetFiles(folder).Should().AllSatisfy(file => File.ReadAllBytes(file)[1..4].Should().Equal("PNG"u8.ToArray()));
    }

    [Fact]
    public void Stiff_splitting_prints_the_table_of_orders_and_draws_the_curves()
    {
        (int code, string text) = Run("stiff-splitting", "--out", _folder.FullName);

        code.Should().Be(0);
        text.Should().ContainAll("Example 1", "Example 2", "ABA", "BAB", "source", "O(hλ)");
        Directory.GetFiles(_folder.FullName, "*.png").Should().HaveCount(4);
    }

    [Theory]
    [InlineData("spiral --size 3 --end 100", "3721", 2)]
    [InlineData("plume --points 12", "Ozone", 3)]
    [InlineData("sdc-stability --points 9", "preconditioned", 6)]
    [InlineData("sdc-efficiency", "Evaluations", 4)]
    [InlineData("brusselator --coarse", "Longest bounded step", 1)]
    [InlineData("angiogenesis --coarse", "Strang", 1)]
    [InlineData("dcs --intervals 250 --steps 1", "reconstruction", 11)]
    [InlineData("travelling-wave --levels 2", "Yanenko", 4)]
    [InlineData("stability-wedges --terms 1", "0.82", 2)]
    [InlineData("heston", "American put", 3)]
    [InlineData("bacteria", "24.05", 7)]
    [InlineData("amplification", "0.556", 1)]
    [InlineData("flame --end 0.1", "stand-in", 2)]
    public void A_command_prints_its_results_and_draws_its_pictures(string command, string phrase, int pictures)
    {
        (int code, string text) = Run([.. command.Split(' '), "--out", _folder.FullName]);

        code.Should().Be(0, text);
        text.Should().Contain(phrase).And.NotContain("NaN");
        Directory.GetFiles(_folder.FullName, "*.png").Should().HaveCount(pictures);
    }

    [Theory]
    [InlineData("--tolerance", "-1", "RelativeTolerance is -1")]
    [InlineData("--colour", "red", "colour")]
    public void A_bad_option_gets_a_message_and_no_stack_trace(string option, string value, string message)
    {
        (int code, string text) = Run("bz", "--out", _folder.FullName, $"{option}={value}");

        code.Should().Be(1);
        text.Should().Contain(message).And.NotContain("   at ");
    }

    [Theory]
    [InlineData("spiral", "--size", "NaN")]
    [InlineData("spiral", "--end", "0")]
    [InlineData("plume", "--points", "3")]
    [InlineData("dcs", "--intervals", "251")]
    [InlineData("dcs", "--steps", "0")]
    [InlineData("travelling-wave", "--levels", "1")]
    [InlineData("stability-wedges", "--terms", "4")]
    public void A_size_out_of_range_is_refused_with_the_range(string command, string option, string value)
    {
        (int code, string text) = Run(command, "--out", _folder.FullName, option, value);

        code.Should().Be(1);
        text.Should().Contain($"{option} is {value}; give ");
    }

    private static (int Code, string Text) Run(params string[] args)
    {
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No });
        console.Profile.Width = 300;
        return (Gallery.Program.Run(args, console), text.ToString());
    }
}
