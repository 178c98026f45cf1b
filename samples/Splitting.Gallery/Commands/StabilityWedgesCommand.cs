using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>The wedge in which each of s stiff terms may lie under the Hundsdorfer–Verwer scheme, over θ.</summary>
internal sealed class StabilityWedgesCommand(IAnsiConsole console) : Command<GallerySettings>
{
    public override int Execute(CommandContext context, GallerySettings settings, CancellationToken cancellationToken)
    {
        double[] thetas = AdiWedges.Thetas;
        foreach (bool withExplicit in new[] { false, true })
        {
            string title = $"Wedge angle over π/2, {(withExplicit ? "with" : "without")} an explicit term";
            var rows = Enumerable
                .Range(1, 3)
                .Select(s =>
                    (
                        $"s = {s}",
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
}
