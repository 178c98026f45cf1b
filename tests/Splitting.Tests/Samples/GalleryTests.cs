using Spectre.Console;

namespace Splitting.Tests.Samples;

public sealed class GalleryTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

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
    [InlineData("sdc-stability --points 9", "preconditioned", 6)]
    [InlineData("sdc-efficiency", "Evaluations", 4)]
    [InlineData("brusselator", "Longest bounded step", 1)]
    [InlineData("angiogenesis", "Strang", 1)]
    [InlineData("dcs", "reconstruction", 11)]
    [InlineData("travelling-wave", "Yanenko", 4)]
    [InlineData("stability-wedges", "0.79", 2)]
    [InlineData("heston", "American put", 3)]
    [InlineData("bacteria", "24.05", 7)]
    [InlineData("amplification", "0.556", 1)]
    [InlineData("flame --end 0.5", "stand-in", 2)]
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

    private static (int Code, string Text) Run(params string[] args)
    {
        using var text = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(text), Ansi = AnsiSupport.No });
        console.Profile.Width = 300;
        return (Gallery.Program.Run(args, console), text.ToString());
    }
}
