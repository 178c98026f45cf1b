using Splitting.Gallery;

namespace Splitting.Race;

/// <summary>The whole race. Each side runs in turn, several times, and its least time counts.</summary>
internal static class Contest
{
    private const int Rounds = 3;
    private const string Folder = "out/race";

    public static void Run()
    {
        Entry[] secondPeers =
        [
            .. Entries.All.Where(entry => entry.Problem == "heston").Select(entry => entry with { Problem = "heston-mesh" }),
        ];
        List<string> lines = [];
        Print("| Problem | Level | Settings | Error | Splitting, ms | Peer, ms | Ratio |");
        Print("|---|---|---|---|---|---|---|");
        Dictionary<Entry, double> ratios = [];
        foreach (Entry entry in Entries.All.Concat(secondPeers).Union(Entries.Plain))
        {
            (Result Ours, Result Peer)[] rounds =
            [
                .. Enumerable
                    .Range(0, Rounds)
                    .Select(_ => (entry.Measure(Clock.WarmUp / 2), Peer.Run(entry.Problem, entry.Level))),
            ];
            (Result ours, double peer) = (
                rounds.MinBy(round => round.Ours.Seconds).Ours,
                rounds.Min(round => round.Peer.Seconds)
            );
            bool holds = entry.Level == 0 || (ours.Error <= entry.Level && entry is not HestonEntry { HoldsItsLevel: false });
            string error = $"{ours.Error:0.0e0}{(holds ? "" : ", missed")}";
            ratios[entry] = peer / ours.Seconds;
            Print(
                $"| `{entry.Problem}` | {entry.Level:0e0} | {ours.Configuration} | {error} | {1e3 * ours.Seconds:g3} | {1e3 * peer:g4} | {ratios[entry]:0.0#} |"
            );
        }

        Print("");
        foreach (
            (string name, OdeEntry[] entries) in new[]
            {
                ("the fastest settings", [.. Entries.All.OfType<OdeEntry>()]),
                ("plain tolerances", Entries.Plain),
            }
        )
        {
            double mean = Math.Exp(entries.Average(entry => Math.Log(ratios[entry])));
            Print(
                $"Against CVODE with {name}, the geometric mean is {mean:0.00} and the least {entries.Min(entry => ratios[entry]):0.00}."
            );
        }

        Directory.CreateDirectory(Folder);
        File.WriteAllLines($"{Folder}/ratios.md", lines);
        foreach (IGrouping<string, Entry> problem in Entries.All.Where(entry => entry.Level > 0).GroupBy(entry => entry.Problem))
            Plot(problem.Key, [.. problem]);

        void Print(string line)
        {
            lines.Add(line);
            Console.WriteLine(line);
        }
    }

    // Between the levels, each side's tolerances are loosened from those of the next tighter one.
    private static void Plot(string problem, Entry[] entries)
    {
        List<Result> ours = [],
            peers = [];
        foreach (Entry entry in entries)
        {
            Result peer = Peer.Run(problem, entry.Level);
            if (entry is OdeEntry ode && entry != entries[0])
            {
                ours.Add((ode with { Relative = 30 * ode.Relative }).Measure(duration: 0));
                peers.Add(Peer.Run(problem, entries[0].Level, [.. peer.Configuration.Split(' '), $"rtol={30 * peer.Tolerance}"]));
            }

            ours.Add(entry.Measure(duration: 0.1));
            peers.Add(peer);
        }

        string file = $"{Folder}/{problem}.png";
        Plots
            .LogLog(
                problem,
                "error",
                "seconds",
                new[] { ours, peers }.Select(runs => (runs[0].Peer, runs.Select(run => (run.Error, run.Seconds))))
            )
            .SavePng(file, 900, 500);
        Console.WriteLine($"Wrote {file}");
    }
}
