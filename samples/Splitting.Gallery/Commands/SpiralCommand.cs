using System.ComponentModel;
using System.Diagnostics;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Pde;
using Splitting.Problems;

namespace Splitting.Gallery;

/// <summary>Starts a spiral by two crossed stimuli, and draws the voltage over the sheet and at one point.</summary>
internal sealed class SpiralCommand(IAnsiConsole console) : Command<SpiralCommand.Settings>
{
    private const string Voltage = "membrane voltage (mV)";

    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        CartesianGrid sheet = HeartMuscle.Sheet(settings.Size);
        var probe = new GridPoint(0.75 * settings.Size, 0.25 * settings.Size, 0);
        double[] times = Plots.Frames(settings.End, intervals: (int)Math.Ceiling(settings.End / 2));
        var trace = new double[times.Length];

        var clock = Stopwatch.StartNew();
        var integrator = new Integrator(
            HeartMuscle.Create(sheet),
            new Strang(),
            HeartMuscle.CrossField(sheet),
            t0: 0,
            HeartMuscle.Options with
            {
                CancellationToken = cancellationToken,
            }
        );
        console
            .Status()
            .Start("Solving", _ =>
            {
                foreach ((int frame, double t) in times.Index())
                {
                    integrator.AdvanceTo(t);
                    trace[frame] = HeartMuscle.Millivolts(sheet.Interpolate(integrator.State[..sheet.PointCount], probe));
                }
            });

        IEnumerable<double> beats = times.Where((_, i) => i > 0 && trace[i - 1] < -40 && trace[i] >= -40);
        console.Write(
            new Table()
                .HideHeaders()
                .AddColumns("", "")
                .AddRow("Cells", $"{sheet.PointCount}")
                .AddRow("Beats at the probe (ms)", string.Join(", ", beats.Select(t => $"{t:0}")))
                .AddRow("Time", $"{clock.Elapsed.TotalSeconds:0.00} s")
        );

        IEnumerable<double> voltage = integrator.State[..sheet.PointCount].ToArray().Select(HeartMuscle.Millivolts);
        settings.Save(
            Plots.Field(
                $"A spiral wave in heart muscle, after {settings.End} ms",
                Voltage,
                "cm",
                sheet,
                voltage,
                new ScottPlot.Colormaps.Inferno(),
                new(-80, 20)
            ),
            "spiral.png",
            console,
            width: 640,
            height: 560
        );
        settings.Save(
            Plots.Lines(
                "Action potentials at the probe",
                "time since the second stimulus (ms)",
                Voltage,
                [($"x = {probe.X:0.##} cm, y = {probe.Y:0.##} cm", times, trace)]
            ),
            "spiral-probe.png",
            console
        );
        return 0;
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--size <CM>")]
        [Description("The side of the sheet in centimetres, with 20 points to each.")]
        [DefaultValue(15.0)]
        public double Size { get; init; }

        [CommandOption("--end <MS>")]
        [Description("The end of the run in milliseconds.")]
        [DefaultValue(900.0)]
        public double End { get; init; }

        public override ValidationResult Validate() =>
            Size is not (>= 1 and <= 100) ? ValidationResult.Error($"--size is {Size}; give a length from 1 to 100.")
            : End is not (>= 1 and <= 1e5) ? ValidationResult.Error($"--end is {End}; give a time from 1 to 100000.")
            : base.Validate();
    }
}
