using System.ComponentModel;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>The experiments of Hundsdorfer's section 5, with the grid and the step refined together.</summary>
internal sealed class TravellingWaveCommand(IAnsiConsole console) : Command<TravellingWaveCommand.Settings>
{
    private static readonly (string Name, IMethod Method)[] Schemes =
    [
        ("Douglas 1", new Douglas { Theta = 1 }),
        ("Douglas 1/2", new Douglas()),
        ("HV 1", new HundsdorferVerwer { Theta = 1 }),
        ("HV 1/2", new HundsdorferVerwer { Theta = 0.5 }),
        ("Yanenko", new Yanenko()),
    ];

    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        (TravellingWave, int)[] refinements = [.. Doublings(10).Select(n => (new TravellingWave(n), n))];
        Show("5.3", "(5.3): x, y, reaction", refinements, terms => terms[..3], Schemes);
        Show("5.4", "(5.4): reaction, x, y", refinements, terms => [terms[2], terms[0], terms[1]], Schemes);
        Show("5.5", "(5.5): explicit reaction, x, y", refinements, terms => [terms[2].AsExplicit(), terms[0], terms[1]], Schemes);

        var carried = new TravellingWave(80, Alpha: -1, Epsilon: 0.01, Gamma: 100);
        Show(
            "convection",
            "Explicit convection, x, y, reaction on 80 intervals",
            [.. Doublings(80).Select(steps => (carried, steps))],
            terms => [terms[3].AsExplicit(), .. terms[..3]],
            Schemes[..^1]
        );
        return 0;

        IEnumerable<int> Doublings(int first) => Enumerable.Range(0, settings.Levels).Select(level => first << level);

        void Show(
            string file,
            string title,
            (TravellingWave Wave, int Steps)[] runs,
            Func<ISplitOperator[], ISplitOperator[]> split,
            (string Name, IMethod Method)[] schemes
        )
        {
            var curves = Array.ConvertAll(schemes, scheme =>
                (
                    scheme.Name,
                    Points: Array.ConvertAll(runs, run =>
                        (
                            Step: 1.0 / run.Steps,
                            run.Wave.Solve(split(run.Wave.Terms()), scheme.Method, new() { Steps = run.Steps }).Error
                        )
                    )
                )
            );
            Table table = new Table().Title(title).AddColumns(["Scheme", .. runs.Select(run => $"h = 1/{run.Steps}"), "Order"]);
            foreach ((string name, (double Step, double Error)[] points) in curves)
                table.AddRow([
                    name,
                    .. points.Select(point => $"{point.Error:0.00e0}"),
                    $"{Math.Log2(points[^2].Error / points[^1].Error):0.00}",
                ]);
            console.Write(table);
            settings.Save(
                Plots.LogLog(
                    title,
                    "step size",
                    "root mean square error",
                    curves.Select(curve => (curve.Name, curve.Points.AsEnumerable()))
                ),
                $"travelling-wave-{file}.png",
                console
            );
        }
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--levels <N>")]
        [Description("The number of step sizes, each half the last.")]
        [DefaultValue(4)]
        public int Levels { get; init; }

        public override ValidationResult Validate() =>
            Levels is < 2 or > 6 ? ValidationResult.Error($"--levels is {Levels}; give 2 to 6.") : base.Validate();
    }
}
