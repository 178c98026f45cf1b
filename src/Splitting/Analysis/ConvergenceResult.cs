using Splitting.Analysis;

namespace Splitting;

/// <summary>One step count of a convergence study.</summary>
public sealed class ConvergencePoint
{
    internal ConvergencePoint(int steps, double stepSize, double error, double order, bool limited) =>
        (Steps, StepSize, Error, Order, IsRoundOffLimited) = (steps, stepSize, error, order, limited);

    /// <summary>The number of steps from t0 to t1.</summary>
    public int Steps { get; }

    /// <summary>The size of each.</summary>
    public double StepSize { get; }

    /// <summary>The error, which is infinite if the run failed.</summary>
    public double Error { get; }

    /// <summary>The order observed since the point before; NaN if either is failed or limited, or there is none.</summary>
    public double Order { get; }

    /// <summary>True if rounding, or the inner solvers' tolerance, could explain the error.</summary>
    public bool IsRoundOffLimited { get; }
}

/// <summary>The errors and orders from <see cref="Study.Convergence"/>.</summary>
public sealed class ConvergenceResult
{
    private readonly ConvergenceSample[] _samples;

    internal ConvergenceResult(ConvergenceSample[] samples, ErrorMeasure measure)
    {
        _samples = samples;
        double[] errors = Array.ConvertAll(samples, s => s.Error is null ? double.PositiveInfinity : measure(s.Error, s.Truth));
        List<ConvergencePoint> points = [];
        foreach ((int i, ConvergenceSample sample) in samples.Index())
        {
            // An ill-conditioned problem, or a reference of few digits, has a higher floor. It shows as an error that is
            // not far above the usual floor and has stopped falling. A true loss of order stalls much higher up.
            double floor = sample.Error is null ? 0 : measure(sample.Noise, sample.Truth);
            bool afterLimited = i > 0 && points[^1].IsRoundOffLimited;
            bool limited =
                errors[i] <= floor || (errors[i] <= 1000 * floor && (afterLimited || OrderAt(i) < 0.5 || OrderAt(i + 1) < 0.5));
            points.Add(
                new ConvergencePoint(
                    sample.Steps,
                    sample.StepSize,
                    errors[i],
                    limited || afterLimited ? double.NaN : OrderAt(i),
                    limited
                )
            );
        }

        double OrderAt(int i) =>
            i > 0 && i < samples.Length && double.IsFinite(errors[i - 1] + errors[i])
                ? Math.Log(errors[i - 1] / errors[i]) / Math.Log((double)samples[i].Steps / samples[i - 1].Steps)
                : double.NaN;

        Points = points.AsReadOnly();
        ConvergencePoint[] clean =
        [
            .. points.Where(point => double.IsFinite(point.Error) && point is { IsRoundOffLimited: false, Error: > 0 }),
        ];
        Order =
            clean.Length < 2
                ? double.NaN
                : -MathNet
                    .Numerics.Fit.Line(
                        [.. clean.Select(point => Math.Log(point.Steps))],
                        [.. clean.Select(point => Math.Log(point.Error))]
                    )
                    .B;
    }

    /// <summary>The points, fewest steps first.</summary>
    public IReadOnlyList<ConvergencePoint> Points { get; }

    /// <summary>The least-squares order over the points that are neither failed nor limited; NaN if there are not two.</summary>
    public double Order { get; }

    /// <summary>The same runs in another norm.</summary>
    public ConvergenceResult Measured(ErrorMeasure measure) =>
        new(_samples, measure ?? throw new ArgumentNullException(nameof(measure)));

    /// <summary>The same runs for one component.</summary>
    public ConvergenceResult Component(int index) => Measured(ErrorMeasures.Component(index));

    /// <summary>A table for people, with the fitted order below it.</summary>
    public string ToMarkdown() =>
        Table().ToMarkdown()
        + (
            double.IsNaN(Order)
                ? "\nToo few points for an order.\n"
                : FormattableString.Invariant($"\nFitted order: {Order:0.00}\n")
        );

    /// <summary>Comma-separated values with a header and every digit. A value that does not exist is left empty.</summary>
    public string ToCsv() => Table().ToCsv();

    private TextTable<ConvergencePoint> Table() =>
        new(
            Points,
            new("Steps", "", point => point.Steps),
            new("Step size", "g4", point => point.StepSize),
            new("Error", "0.00e+00", point => point.Error),
            new("Order", "0.00", point => point.Order),
            new("Note", "", point => point.IsRoundOffLimited ? "round-off"
                : double.IsFinite(point.Error) ? ""
                : "failed")
        );
}

/// <summary>One run's error vector, which is null if it failed, with the truth and the size of noise in each component.</summary>
internal sealed record ConvergenceSample(int Steps, double StepSize, double[]? Error, double[] Truth, double[] Noise);
