using Splitting.Problems;

namespace Splitting.Race;

/// <summary>The settings that <see cref="Tuning"/> finds.</summary>
internal static class Entries
{
    public static Dictionary<string, Lazy<ReferenceProblem>> Problems { get; } =
        new()
        {
            ["bz-1d"] = new(BelousovZhabotinsky.Line),
            ["bz-2d"] = new(BelousovZhabotinsky.Square),
            ["brusselator-2d"] = new(PeriodicBrusselator.Square),
            ["kinetics-batch-grouped"] = new(Hires.Batch),
        };

    /// <summary>One relative and one absolute tolerance, and nothing else.</summary>
    public static OdeEntry[] Plain { get; } =
    [
        new("bz-1d", 1e-3, Relative: 3.2e-5, AbsoluteRatio: 1e-2),
        new("bz-1d", 1e-6, 1e-7, 1e-4),
        new("bz-1d", 1e-9, 1e-11, 0.1),
        new("bz-2d", 1e-3, 1.8e-3, 1),
        new("bz-2d", 1e-6, 5.6e-5, 1e-3),
        new("bz-2d", 1e-9, 1.8e-9, 10),
        new("brusselator-2d", 1e-3, 5.6e-5, 1),
        new("brusselator-2d", 1e-6, 5.6e-9, 10),
        new("brusselator-2d", 1e-9, 1e-11, 1),
        new("kinetics-batch-grouped", 1e-3, 3.2e-2, 1e-3),
        new("kinetics-batch-grouped", 1e-6, 3.2e-7, 10),
        new("kinetics-batch-grouped", 1e-9, 1.8e-9, 1),
    ];

    /// <summary>The fastest settings. Only on the line do tolerances for each species pay.</summary>
    public static Entry[] All { get; } =
    [
        new OdeEntry("bz-1d", 1e-3, 3.2e-3, 1e-2) { Scales = [1, 1, 1e-4] },
        new OdeEntry("bz-1d", 1e-6, 3.2e-6, 1e-2) { Scales = [30, 1, 1e-4] },
        new OdeEntry("bz-1d", 1e-9, 3.2e-9, 1e-3) { Scales = [30, 1, 1e-4] },
        .. Plain.Where(entry => entry.Problem != "bz-1d"),
        new HestonEntry("heston", 1e-3, Spots: 56, Variances: 12, Steps: 8),
        new HestonEntry("heston", 1e-4, 204, 28, 24),
        new HestonEntry("heston-step", 0, 200, 100, 100),
    ];

    /// <summary>Two problems have a second peer under another name, and the same entry meets both.</summary>
    public static string Canonical(string problem) =>
        problem switch
        {
            "kinetics-batch" => "kinetics-batch-grouped",
            "heston-mesh" => "heston",
            _ => problem,
        };

    /// <exception cref="KeyNotFoundException">There is no such entry.</exception>
    public static Entry For(string problem, double level) =>
        All.FirstOrDefault(entry => entry.Problem == Canonical(problem) && entry.Level == level) is { } found
            ? found with
            {
                Problem = problem,
            }
            : throw new KeyNotFoundException();
}
