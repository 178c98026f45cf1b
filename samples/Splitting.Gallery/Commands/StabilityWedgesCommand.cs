using System.ComponentModel;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>The wedge in which each of s stiff terms may lie under the Hundsdorfer–Verwer scheme, over θ.</summary>
internal sealed class StabilityWedgesCommand(IAnsiConsole console) : Command<StabilityWedgesCommand.Settings>
{
    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        double[] thetas = AdiWedges.Thetas;
        foreach (bool withExplicit in new[] { false, true })
        {
            string title = $"Wedge angle over π/2, {(withExplicit ? "with" : "without")} an explicit term";
            var rows = Enumerable
                .Range(1, settings.Terms)
                .Select(s =>
                    (
                        s == 1 ? "1 stiff term" : $"{s} stiff terms",
                        thetas,
                        thetas.AsParallel().AsOrdered().Select(theta => AdiWedges.Of(theta, s, withExplicit)).ToArray()
                    )
                )
                .ToList();
            Table table = new Table().Title(title).AddColumns(["θ", .. thetas.Select(theta => $"{theta:0.00}")]);
            foreach ((string name, _, double[] wedges) in rows)
                table.AddRow([name, .. wedges.Select(wedge => $"{wedge:0.00}")]);
            console.Write(table);
            settings.Save(
                Plots.Lines(title, "θ", "angle over π/2", rows),
                $"stability-wedges-{(withExplicit ? "explicit" : "implicit")}.png",
                console
            );
        }

        return 0;
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--terms <N>")]
        [Description("The most stiff terms. The third takes most of the time.")]
        [DefaultValue(3)]
        public int Terms { get; init; }

        public override ValidationResult Validate() =>
            Terms is < 1 or > 3 ? ValidationResult.Error($"--terms is {Terms}; give 1, 2 or 3.") : base.Validate();
    }
}
