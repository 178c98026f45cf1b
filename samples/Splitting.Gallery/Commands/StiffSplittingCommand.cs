using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Reproduces Verwer and Sportisse's table of orders in the stiff limit, and draws the errors.</summary>
internal sealed class StiffSplittingCommand(IAnsiConsole console) : Command<GallerySettings>
{
    // Every step in the table is far longer than the fast time scale. The curves go on to where that ends for example 1.
    private static readonly int[] StiffSteps = [10, 20, 50, 100],
        AllSteps = [.. StiffSteps, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];

    public override int Execute(CommandContext context, GallerySettings settings, CancellationToken cancellationToken)
    {
        (string Name, IMethod Method, string StiffError)[] schemes =
        [
            .. StiffLinearExample.Schemes,
            ("extrapolated ABA", new Richardson(new Strang()), ""),
            ("extrapolated source", new Richardson(new SourceSplitting { StiffTerm = 0 }), ""),
            ("rebalanced ABA", new BalancedStrang(), ""),
        ];
        foreach ((int index, StiffLinearExample example) in new[] { StiffLinearExample.One(), StiffLinearExample.Two() }.Index())
        {
            Table table = new Table()
                .Title($"{example.Name}: orders for h from 0.1 to 0.01")
                .AddColumns("Scheme", "Order", "Paper", "Stiff order", "Stiff error", "Paper");
            foreach ((string name, IMethod method, string paper) in schemes)
            {
                ConvergenceResult all = example.Convergence(method, StiffSteps),
                    stiff = all.Measured(example.StiffError);
                table.AddRow(
                    name,
                    $"{all.Order:0.00}",
                    paper == "" ? "" : "O(h)",
                    $"{stiff.Order:0.00}",
                    $"{stiff.Points[^1].Error:g3}",
                    paper
                );
            }

            console.Write(table);
            var studies = Array.ConvertAll(schemes, scheme =>
                (scheme.Name, Result: example.Convergence(scheme.Method, AllSteps))
            );
            Draw("error", "largest error at t = 1", ErrorMeasures.Maximum);
            Draw("stiff", "relative error in the stiff component", example.StiffError);

            void Draw(string file, string label, ErrorMeasure measure) =>
                settings.Save(
                    Plots.LogLog(
                        example.Name,
                        "step size",
                        label,
                        studies.Select(study =>
                            (study.Name, study.Result.Measured(measure).Points.Select(point => (point.StepSize, point.Error)))
                        )
                    ),
                    $"stiff-splitting-{index + 1}-{file}.png",
                    console
                );
        }

        console.WriteLine("A is the stiff term. The stiff columns are for the relative error of a fast component, at h = 0.01.");
        return 0;
    }
}
