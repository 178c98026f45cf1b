using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>The profiles and the step sizes of the bacteria system, for both readings of its equation (8.2).</summary>
internal sealed class BacteriaCommand(IAnsiConsole console) : Command<GallerySettings>
{
    public override int Execute(CommandContext context, GallerySettings settings, CancellationToken cancellationToken)
    {
        Table table = new Table().AddColumns("Flux of ρ", "Accepted", "Rejected", "Front at 16", "Drift of ∫β");
        List<(string, double[], double[])> steps = [];
        foreach ((string reading, bool asPrinted) in new[] { ("printed", true), ("diffusive", false) })
        {
            var log = new StepLog();
            Solution solution = Bacteria.Solve(
                asPrinted,
                Bacteria.Options with
                {
                    Progress = log,
                    CancellationToken = cancellationToken,
                }
            );
            table.AddRow(
                reading,
                $"{solution.Statistics.AcceptedSteps}",
                $"{solution.Statistics.RejectedSteps}",
                $"{Bacteria.Front(solution.FinalState):0.00}",
                $"{Bacteria.Integral(solution.FinalState, 0) - Bacteria.Integral(solution[0], 0):0.0e0}"
            );
            steps.Add((reading, [.. log.Steps.Select(step => step.Time)], [.. log.Steps.Select(step => step.StepSize)]));
            foreach ((int species, string name) in Names.Index())
            {
                var profiles = solution.Times.Select(
                    (t, i) => ($"t = {t}", Bacteria.Grid.Axes[0].Points, Bacteria.Grid.Species(solution[i], species).ToArray())
                );
                settings.Save(
                    Plots.Lines($"The {name}, with the {reading} flux", "x", name, profiles),
                    $"bacteria-{reading}-{name}.png",
                    console
                );
            }
        }

        settings.Save(
            Plots.Lines("Steps by Ayati and Dupont's controller", "t", "step size", steps),
            "bacteria-steps.png",
            console
        );
        console.Write(table);
        return 0;
    }

    private static string[] Names => ["bacteria", "signal", "absorber"];
}
