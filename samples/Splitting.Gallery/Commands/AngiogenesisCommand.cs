using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Hagstrom and Zhou's Table 2.</summary>
internal sealed class AngiogenesisCommand(IAnsiConsole console) : Command<ComparisonSettings>
{
    public override int Execute(CommandContext context, ComparisonSettings settings, CancellationToken cancellationToken)
    {
        var fine = new Angiogenesis(settings.Reference);
        var comparison = new Comparison(
            "Relative errors in ρ and c",
            fine,
            fine.SolveAccurately([Angiogenesis.End]),
            ErrorMeasures.RootMeanSquare
        );
        comparison.Add(new Angiogenesis(100), steps: 42, "4.2e-3 1.4e-4");
        if (!settings.Coarse)
            comparison.Add(new Angiogenesis(200), steps: 84, "1.5e-5 1.5e-6");
        console.Write(comparison.Table);

        var shown = new Angiogenesis(200);
        Solution solution = shown.SolveBySdc(Plots.Frames(Angiogenesis.End, 7), steps: 84);
        settings.Save(
            Plots.Lines(
                "Angiogenesis",
                "x",
                "cell density ρ",
                solution.Times.Select(
                    (t, i) => ($"t = {t:0.0}", shown.Grid.Axes[0].Points, shown.Grid.Species(solution[i], 0).ToArray())
                )
            ),
            "angiogenesis.png",
            console
        );
        return 0;
    }
}
