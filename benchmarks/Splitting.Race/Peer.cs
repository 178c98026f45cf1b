using System.ComponentModel;
using System.Diagnostics;

namespace Splitting.Race;

/// <summary>Runs <c>benchmarks/peers/run</c>, which builds SUNDIALS and the drivers when it is first used.</summary>
internal static class Peer
{
    /// <param name="problem">The problem.</param>
    /// <param name="level">The level, whose best settings are used.</param>
    /// <param name="overrides">Words such as <c>rtol=1e-6</c>.</param>
    public static Result Run(string problem, double level, params string[] overrides)
    {
        var start = new ProcessStartInfo(Script(), [problem, $"{level}", .. overrides]) { RedirectStandardOutput = true };
        try
        {
            using Process process = Process.Start(start)!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? Result.FromJson(output) : throw new IOException($"The peer for {problem} failed.");
        }
        catch (Win32Exception failure)
        {
            throw new IOException("The peers need Debian 12. Give PROBLEM LEVEL to time this library alone.", failure);
        }
    }

    private static string Script()
    {
        for (DirectoryInfo? folder = new(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (Path.Combine(folder.FullName, "peers", "run") is var script && File.Exists(script))
                return script;
        }

        throw new IOException("benchmarks/peers/run was not found; run the race from a checkout.");
    }
}
