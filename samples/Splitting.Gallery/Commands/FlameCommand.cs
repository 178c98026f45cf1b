using System.ComponentModel;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>A pulsating flame after Hagstrom and Zhou's section 6.3.</summary>
internal sealed class FlameCommand(IAnsiConsole console) : Command<FlameCommand.Settings>
{
    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        console.WriteLine(
            "This is a stand-in: the paper gives neither γ nor its initial data, so its Table 3 cannot be reproduced."
        );
        var flame = new Flame(1000);
        int frames = (int)Math.Ceiling(settings.End / 0.1);
        Solution reference = console
            .Status()
            .Start("Solving", _ => flame.SolveBySdc(Plots.Frames(settings.End, frames), 16 * frames));
        var comparison = new Comparison(
            "Time errors in Y, W and Θ, against steps a quarter as long",
            flame,
            reference,
            ErrorMeasures.Maximum
        );
        console.Status().Start("Comparing", _ => comparison.Add(flame, 4 * frames));
        console.Write(comparison.Table);

        double[] x = flame.Grid.Axes[0].Points;
        settings.Save(
            Plots.Lines(
                "The flame's position",
                "t",
                "x",
                [("Y = 1/2", reference.Times, [.. reference.Times.Select((_, i) => flame.Front(reference[i]))])]
            ),
            "flame-front.png",
            console
        );
        settings.Save(
            Plots.Lines(
                $"The flame at t = {settings.End}",
                "x",
                "scaled concentration or temperature",
                new[] { ("fuel Y", 1), ("intermediate W × 100", 100), ("temperature Θ", 1) }.Select(
                    (curve, s) =>
                        (
                            curve.Item1,
                            x,
                            flame.Grid.Species(reference.FinalState, s).Select(value => curve.Item2 * value).ToArray()
                        )
                )
            ),
            "flame-profiles.png",
            console
        );
        return 0;
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--end <T>")]
        [Description("The end of the run. The default takes about a minute.")]
        [DefaultValue(20.0)]
        public double End { get; init; }

        public override ValidationResult Validate() =>
            End is > 0 and <= 1000
                ? base.Validate()
                : ValidationResult.Error($"--end is {End}; give a time above 0 and up to 1000.");
    }
}
