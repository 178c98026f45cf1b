using System.ComponentModel;
using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Solves bz-1d and draws the wave and the step sizes.</summary>
internal sealed class BzCommand(IAnsiConsole console) : Command<BzCommand.Settings>
{
    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        ReferenceProblem bz = BelousovZhabotinsky.Line();
        var log = new StepLog();
        var options = new SolveOptions
        {
            RelativeTolerance = settings.Tolerance,
            AbsoluteTolerance = settings.Tolerance / 1000,
            OutputTimes = Plots.Frames(bz.End, intervals: 500),
            Progress = log,
            CancellationToken = cancellationToken,
        };

        var clock = Stopwatch.StartNew();
        Solution solution = console
            .Progress()
            .Start(progress =>
            {
                log.Bar = progress.AddTask(bz.Name, maxValue: 1);
                return bz.Solve(new Strang(), options);
            });
        Report(bz, solution, settings.Tolerance, clock.Elapsed);

        settings.Save(
            Plots.SpaceTime("The Belousov–Zhabotinsky wave", "species b", BelousovZhabotinsky.LineGrid, solution, 1),
            "bz-wave.png",
            console
        );
        settings.Save(DrawSteps(log.Steps), "bz-steps.png", console);
        return 0;
    }

    private static ScottPlot.Plot DrawSteps(List<SolveProgress> steps)
    {
        ScottPlot.Plot plot = Plots.Create("The steps of adaptive Strang splitting", "t", "step size");
        ScottPlot.Plottables.Scatter dots = plot.Add.ScatterPoints(
            steps.ConvertAll(step => step.Time),
            steps.ConvertAll(step => Math.Log10(step.StepSize))
        );
        (dots.LegendText, dots.MarkerSize) = ("accepted steps", 4);
        plot.ShowLegend(ScottPlot.Edge.Right);
        Plots.LabelAsPowersOfTen(plot, plot.Axes.Left);
        return plot;
    }

    private void Report(ReferenceProblem bz, Solution solution, double tolerance, TimeSpan time)
    {
        SolveStatistics statistics = solution.Statistics;
        console.Write(
            new Table()
                .HideHeaders()
                .AddColumns("", "")
                .AddRow("Relative tolerance", $"{tolerance:0.#e0}")
                .AddRow("Steps", $"{statistics.AcceptedSteps} accepted, {statistics.RejectedSteps} rejected")
                .AddRow("Time", $"{time.TotalSeconds:0.00} s")
                .AddRow("Vector width", $"{statistics.VectorWidth} doubles ({64 * statistics.VectorWidth} bits)")
                .AddRow($"Error at t = {bz.End}", $"{bz.Error(solution.FinalState):0.0e0}")
        );
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--tolerance <RTOL>")]
        [Description("The relative tolerance. The absolute one is a thousandth of it.")]
        [DefaultValue(1e-4)]
        public double Tolerance { get; init; }
    }
}
