namespace Splitting.Analysis;

/// <summary>The runs of one study, and the truth to hold them against.</summary>
internal sealed class StudyRuns
{
    private readonly SplitProblem _problem;
    private readonly IMethod _method;
    private readonly double[] _y0;
    private readonly double _t0;
    private readonly StudyOptions _options;

    public StudyRuns(SplitProblem problem, IMethod method, double[] y0, double t0, double t1, StudyOptions options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(options.Measure);
        Errors.RequireFinite(y0, nameof(y0));
        Errors.RequireFinite(t0, nameof(t0));
        Errors.RequireFinite(t1, nameof(t1));
        if (t1 == t0)
            throw Errors.Argument(nameof(t1), $"t1 is {t1}, the same as t0; give an interval to study.");
        if (options is { Exact: not null, Reference: not null })
            throw Errors.Argument(nameof(options), $"Exact and Reference are both set; set one.");
        if (options.Solve is { Steps: not null } or { StepSize: not null } or { OutputTimes: not null })
            throw Errors.Argument(
                nameof(options),
                $"Solve sets Steps, StepSize or OutputTimes, which the study chooses; leave them unset."
            );
        (_problem, _method, _y0, _t0, _options) = (problem, method, y0, t0, options);
    }

    public static double[] Difference(double[] state, double[] truth) => [.. state.Zip(truth, (a, b) => a - b)];

    public Solution? TrySolve(double end, SolveOptions options)
    {
        try
        {
            return _problem.Solve(_method, _y0, _t0, end, options);
        }
        catch (IntegrationException)
        {
            return null;
        }
    }

    /// <summary>Null if the user gave none.</summary>
    public double[]? Truth(double t)
    {
        if (_options is { Exact: null, Reference: null })
            return null;
        string name = _options.Exact is null ? nameof(_options.Reference) : nameof(_options.Exact);
        double[] truth = [.. _options.Reference ?? _options.Exact!(t) ?? []];
        Errors.RequireLength(truth.Length, _problem.Dimension, name);
        Errors.RequireFinite(truth, name);
        return truth;
    }

    /// <summary>The error in each component that rounding and the inner solvers may cause, whatever the method.</summary>
    public double[] Noise(double[] truth, int steps, SolveOptions options) =>
        [
            .. truth.Select(
                (value, i) =>
                    (options.AbsoluteTolerances?[i] ?? options.AbsoluteTolerance)
                    + (options.RelativeTolerances?[i] ?? options.RelativeTolerance) * Math.Abs(value)
                    + 2e-15 * Math.Sqrt(steps) * Math.Max(Math.Abs(value), Math.Abs(_y0[i]))
            ),
        ];
}
