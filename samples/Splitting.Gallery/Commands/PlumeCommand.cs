using System.ComponentModel;
using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Solves <see cref="Plume"/> and draws three of its species.</summary>
internal sealed class PlumeCommand(IAnsiConsole console) : Command<PlumeCommand.Settings>
{
    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        var plume = new Plume(settings.Points);
        var clock = Stopwatch.StartNew();
        double[] state = console.Status().Start("Solving", _ => plume.Solve(cancellationToken));
        console.WriteLine($"Solved for {state.Length} unknowns in {clock.Elapsed.TotalSeconds:0.00} s.");

        Table table = new Table().AddColumns("Species", "Least (ppb)", "Most (ppb)");
        foreach ((string species, string name) in new[] { ("NO2", "Nitrogen dioxide"), ("O3", "Ozone"), ("HNO3", "Nitric acid") })
        {
            double[] ppb = [.. plume.Grid.Species(state, Pollu.IndexOf(species)).Select(ppm => 1000 * ppm)];
            table.AddRow(name, $"{ppb.Min():0.00}", $"{ppb.Max():0.00}");
            settings.Save(
                Plots.Field(
                    $"{name} after {Plume.End} minutes, with the wind from the left",
                    $"{species} (ppb)",
                    "km",
                    plume.Grid,
                    ppb,
                    new ScottPlot.Colormaps.Viridis()
                ),
                $"plume-{species.ToLowerInvariant()}.png",
                console,
                height: 400
            );
        }

        console.Write(table);
        return 0;
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--points <N>")]
        [Description("The points across the wind. There are two and a half times as many along it.")]
        [DefaultValue(40)]
        public int Points { get; init; }

        public override ValidationResult Validate() =>
            Points is >= 12 and <= 400 ? base.Validate() : ValidationResult.Error($"--points is {Points}; give 12 to 400.");
    }
}
