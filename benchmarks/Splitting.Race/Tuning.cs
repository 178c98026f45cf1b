namespace Splitting.Race;

/// <summary>Chooses settings by the rules that the peers' were chosen by.</summary>
internal static class Tuning
{
    public static void Run(string[] problems)
    {
        foreach (
            Entry entry in Entries.All.Where(entry => entry.Level > 0 && (problems is [] || problems.Contains(entry.Problem)))
        )
        {
            IEnumerable<Entry?> candidates = entry is OdeEntry ode ? Tolerances(ode) : Grids((HestonEntry)entry).Take(3);
            foreach (Entry candidate in candidates.OfType<Entry>())
                Console.WriteLine(candidate.Measure(duration: 0.3).ToJson());
        }
    }

    /// <summary>
    /// The loosest tolerance on a quarter-decade ladder that reaches the level, together with the next tighter one. Null if none
    /// does, or if a run outlasts so many seconds.
    /// </summary>
    public static OdeEntry? Loosest(OdeEntry entry, double patience)
    {
        OdeEntry? looser = null;
        for (int rung = entry.Scales is null ? 4 : 8; rung < 56; rung++)
        {
            OdeEntry trial = entry with { Relative = double.Parse($"{Math.Pow(10, -rung / 4.0):0.#e0}", null) };
            using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(patience));
            double error;
            try
            {
                error = trial.Error(trial.Solve(trial.Options with { CancellationToken = limit.Token }));
            }
            catch (Exception failure)
                when (failure is IntegrationException || (failure is OperationCanceledException && rung < 12))
            {
                error = entry.Level * 2;
            }
            catch (OperationCanceledException)
            {
                return null;
            }

            if (error <= entry.Level && looser is not null)
                return looser;
            looser = error <= entry.Level ? trial : null;
            rung += error > 1e3 * entry.Level ? 3 : 0;
        }

        return null;
    }

    // In BZ the first species follows the others, and the last, which is smooth and cheap, decides when the medium fires.
    private static IEnumerable<Entry?> Tolerances(OdeEntry entry) =>
        from scales in entry.Problem.StartsWith("bz", StringComparison.Ordinal)
            ? (double[]?[])[null, [30, 1, 1e-3], [30, 1, 1e-4], [1, 1, 1e-4]]
            : [null]
        from ratio in (double[])[10, 1, 0.1, 1e-2, 1e-3]
        select Loosest(entry with { AbsoluteRatio = ratio, Scales = scales }, patience: 10);

    private static IEnumerable<Entry?> Grids(HestonEntry entry) =>
        (
            from spots in Enumerable.Range(4, 70)
            from variances in Enumerable.Range(2, 12)
            from steps in (int[])[4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32]
            orderby spots * variances * (steps + 8)
            select entry with
            {
                Spots = 4 * spots,
                Variances = 4 * variances,
                Steps = steps,
            }
        ).Where(candidate => candidate.HoldsItsLevel);
}
