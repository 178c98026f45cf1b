using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Hagstrom and Zhou's Table 1, and the step limits that go with it.</summary>
internal sealed class BrusselatorCommand(IAnsiConsole console) : Command<ComparisonSettings>
{
    public override int Execute(CommandContext context, ComparisonSettings settings, CancellationToken cancellationToken)
    {
        var fine = new Brusselator(settings.Reference);
        var comparison = new Comparison(
            "Relative errors in u and v",
            fine,
            fine.SolveAccurately(Brusselator.Times),
            ErrorMeasures.Maximum
        );
        comparison.Add(new Brusselator(50), steps: 50, "3.1e-4 1.5e-4", "1.7e-3 9.6e-4");
        if (!settings.Coarse)
            comparison.Add(new Brusselator(100), steps: 100, "2.1e-6 1.7e-6", "3.6e-4 2.2e-4");
        console.Write(comparison.Table);

        Table limits = new Table().Title("Longest bounded step").AddColumns("Δx", "γ_d = 2", "Paper", "γ_d = 1", "Paper");
        foreach ((int n, string two, string one) in new[] { (50, "1/2", ""), (100, "1/3", ""), (150, "1/8", "1/101") })
            limits.AddRow($"1/{n}", Limit(n, gamma: 2), two, Limit(n, gamma: 1), one);
        console.Write(limits);

        var shown = new Brusselator(200);
        settings.Save(
            Plots.SpaceTime("The Brusselator", "species v", shown.Grid, shown.SolveBySdc(Plots.Frames(10, 250), 250), 1),
            "brusselator.png",
            console
        );
        return 0;
    }

    private static string Limit(int intervals, double gamma)
    {
        var problem = new Brusselator(intervals);
        return $"1/{Enumerable.Range(1, 1000).First(perUnit => problem.IsBounded(10 * perUnit, gamma))}";
    }
}
