using System.ComponentModel;
using Spectre.Console;
using Spectre.Console.Cli;
using Splitting.Problems;
using Curves = System.Collections.Generic.IEnumerable<(
    string Name,
    System.Collections.Generic.IEnumerable<(double X, double Y)> Points
)>;

namespace Splitting.Gallery;

/// <summary>The experiments of Duarte and Emmett's section 7, on a Belousov–Zhabotinsky pulse.</summary>
internal sealed class DcsCommand(IAnsiConsole console) : Command<DcsCommand.Settings>
{
    // From h·ρ = 1 to 128 on 1000 intervals.
    private static readonly double[] Sizes = [.. Enumerable.Range(0, 8).Select(i => 1e-5 * (1 << i))];

    public override int Execute(CommandContext context, Settings settings, CancellationToken cancellationToken)
    {
        console.WriteLine(
            "The formulas of DC–S are a reconstruction. Errors are the largest, each species over its own maximum."
        );
        var bz = new BzPulse(settings.Intervals + 1);
        double duration = settings.Steps * 2 * Sizes[^1];
        double[] truth = bz.Reference(bz.SecondOrder, duration, 1e-10);
        double[][] shortTruths = Array.ConvertAll(Sizes, h => bz.Reference(bz.SecondOrder, h, 1e-13));
        foreach ((string name, IMethod propagator, int most) in new[] { ("Lie", BzPulse.Lie, 4), ("Strang", new Strang(), 3) })
        {
            var method = new DeferredCorrectionSplitting { Propagator = propagator };
            IReadOnlyList<DcsIterate>[] traces = Array.ConvertAll(Sizes, h =>
                DcsIterate.Trace(bz.AsInThePaper, method, bz.Start, 0, h, BzPulse.Measure)
            );
            Draw($"local-{name}", $"{name}: one step", "step size", "error", EachSweep(0, (k, i) => (Sizes[i], True(k, i))));
            Draw(
                $"estimate-{name}",
                $"{name}: the estimate",
                "true error",
                "estimate / true error",
                EachSweep(0, (k, i) => (True(k, i), traces[i][k].EstimatedError / True(k, i)))
            );
            Draw(
                $"maximum-step-{name}",
                $"{name}: each sweep's maximum step",
                "step size",
                "maximum step",
                EachSweep(1, (k, i) => (Sizes[i], traces[i][k].MaxStep))
            );
            Draw(
                $"global-{name}",
                $"{name}: a whole run",
                "step size",
                "error",
                EachSweep(0, (k, i) =>
                    (
                        Sizes[i],
                        i < 2 ? double.NaN : Fixed(bz, duration, bz.SecondOrder, method with { Corrections = k }, Sizes[i], truth)
                    )
                )
            );

            double True(int k, int i) => BzPulse.Error(traces[i][k].Nodes[^1], shortTruths[i]);

            Curves EachSweep(int first, Func<int, int, (double, double)> point) =>
                Enumerable
                    .Range(first, most + 1 - first)
                    .Select(k => (k == 1 ? "1 sweep" : $"{k} sweeps", Sizes.Select((_, i) => point(k, i))));
        }

        Draw(
            "space",
            "Space and time error",
            "step size",
            $"error against {4 * settings.Intervals + 1} points",
            SpaceAndTime(settings.Intervals, duration)
        );
        Draw("work", "Work for adaptive runs", "flows", "error", Work(bz, duration, truth));
        settings.Save(AdaptiveSteps(bz, duration), "dcs-steps.png", console);
        return 0;

        void Draw(string file, string title, string x, string y, Curves curves) =>
            settings.Save(Plots.LogLog(title, x, y, curves), $"dcs-{file.ToLowerInvariant()}.png", console);
    }

    private static double Fixed(BzPulse bz, double duration, SplitProblem problem, IMethod method, double h, double[] truth) =>
        BzPulse.Error(
            problem
                .Solve(
                    method,
                    bz.Start,
                    0,
                    duration,
                    new()
                    {
                        StepSize = h,
                        RelativeTolerance = 1e-8,
                        AbsoluteTolerance = 1e-10,
                    }
                )
                .FinalState,
            truth
        );

    // Each curve levels off at its grid's own error.
    private static Curves SpaceAndTime(int intervals, double duration)
    {
        var finest = new BzPulse(4 * intervals + 1);
        double[] truth = finest
            .Hybrid.Solve(new DeferredCorrectionSplitting(), finest.Start, 0, duration, new() { RelativeTolerance = 1e-7 })
            .FinalState;
        Curves curves =
            from bz in new[] { new BzPulse(intervals / 2 + 1), new BzPulse(intervals + 1) }
            from scheme in new[]
            {
                (Name: "second order", Problem: bz.SecondOrder),
                (Name: "fourth order, hybrid", Problem: bz.Hybrid),
            }
            select (
                $"{bz.Grid.PointCount} points, {scheme.Name}",
                Sizes[3..]
                    .Append(2 * Sizes[^1])
                    .Select(h => (h, Fixed(bz, duration, scheme.Problem, new DeferredCorrectionSplitting(), h, truth)))
            );
        return curves;
    }

    private Curves Work(BzPulse bz, double duration, double[] truth)
    {
        var crude = new SplitProblem(bz.SecondOrder.Terms.Select(term => term.WithSubSolver(SubSolver.LinearlyImplicit(1))));
        (string Name, SplitProblem Problem, IMethod Method)[] entries =
        [
            ("Strang", bz.SecondOrder, new Strang()),
            ("Strang, quadrature estimate", bz.SecondOrder, new Strang { ErrorEstimate = SplittingErrorEstimate.Quadrature }),
            ("Richardson(Strang)", bz.SecondOrder, new Richardson(new Strang())),
            .. Enum.GetValues<DcsStepRule>()
                .Select(rule => ($"DC–S, {rule}", bz.SecondOrder, (IMethod)new DeferredCorrectionSplitting { StepRule = rule })),
            ("DC–S, not filtered", bz.SecondOrder, new DeferredCorrectionSplitting { Filtered = false }),
            ("DC–S, Lie with Euler flows", crude, new DeferredCorrectionSplitting { Propagator = BzPulse.Lie }),
        ];
        var options = new StudyOptions
        {
            Reference = truth,
            Measure = BzPulse.Measure,
            Solve = new() { MaxThreads = 1 },
        };
        var studies = Array.ConvertAll(entries, e =>
            (
                e.Name,
                Study
                    .WorkPrecision(e.Problem, e.Method, bz.Start, 0, duration, [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8], options)
                    .Points
            )
        );

        Table table = new Table().Title("Flows (milliseconds) for an error").AddColumns("Method", "1e-4", "1e-6", "Rejected");
        foreach ((string name, IReadOnlyList<WorkPrecisionPoint> points) in studies)
            table.AddRow(name, Cost(points, 1e-4), Cost(points, 1e-6), $"{points.Sum(point => point.Statistics!.RejectedSteps)}");
        console.Write(table);
        return studies.Select(study => (study.Name, study.Points.Select(point => (Flows(point), point.Error))));

        static double Flows(WorkPrecisionPoint point) => point.Statistics!.Terms.Sum(term => term.Flows);

        // Power laws through all the tolerances smooth over the luck of single runs.
        static string Cost(IReadOnlyList<WorkPrecisionPoint> points, double error)
        {
            double At(Func<WorkPrecisionPoint, double> work) =>
                MathNet.Numerics.Fit.PowerFunc([.. points.Select(p => p.Error)], [.. points.Select(work)])(error);
            return $"{At(Flows):0} ({1000 * At(point => point.Seconds):0})";
        }
    }

    private static ScottPlot.Plot AdaptiveSteps(BzPulse bz, double duration)
    {
        ScottPlot.Plot plot = Plots.Lines(
            "Adaptive steps",
            "time since the pulse formed",
            "step size",
            from filtered in new[] { true, false }
            from tolerance in new[] { 1e-4, 1e-7 }
            let steps = StepsOf(bz, duration, new DeferredCorrectionSplitting { Filtered = filtered }, tolerance)
            select (
                $"{(filtered ? "filtered" : "plain")}, {tolerance:0e0}",
                steps.Select(s => s.Time).ToArray(),
                steps.Select(s => Math.Log10(s.StepSize)).ToArray()
            )
        );
        Plots.LabelAsPowersOfTen(plot, plot.Axes.Left);
        return plot;
    }

    private static List<SolveProgress> StepsOf(BzPulse bz, double duration, IMethod method, double tolerance)
    {
        var log = new StepLog();
        bz.SecondOrder.Solve(
            method,
            bz.Start,
            0,
            duration,
            new()
            {
                RelativeTolerance = tolerance,
                AbsoluteTolerance = tolerance / 1000,
                Progress = log,
            }
        );
        return log.Steps;
    }

    internal sealed class Settings : GallerySettings
    {
        [CommandOption("--intervals <N>")]
        [Description("The intervals of the grid.")]
        [DefaultValue(1000)]
        public int Intervals { get; init; }

        [CommandOption("--steps <N>")]
        [Description("The length of a whole run, in steps of the longest size, 0.00256.")]
        [DefaultValue(8)]
        public int Steps { get; init; }

        public override ValidationResult Validate() =>
            Intervals is < 250 or > 4000 || Intervals % 2 != 0
                ? ValidationResult.Error($"--intervals is {Intervals}; give an even number from 250 to 4000.")
            : Steps is < 1 or > 100 ? ValidationResult.Error($"--steps is {Steps}; give 1 to 100.")
            : base.Validate();
    }
}
