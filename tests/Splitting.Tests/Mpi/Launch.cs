using System.Diagnostics;

namespace Splitting.Tests.Mpi;

/// <summary>Runs one of the repository's programs under an MPI launcher, on this machine alone and with a time limit.</summary>
public static class Launch
{
    public const string Mpich = "mpiexec.mpich",
        OpenMpi = "mpiexec.openmpi";

    public static bool Has(string launcher) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, launcher)));

    /// <param name="launcher">Null for none.</param>
    /// <param name="ranks">The number of processes.</param>
    /// <param name="project">The program's folder, from the root.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="library">The MPI library to insist on.</param>
    public static (int Code, string Text) Run(string launcher, int ranks, string project, string[] arguments, string library = "")
    {
        var here = new DirectoryInfo(AppContext.BaseDirectory);
        string program = Path.Combine(
            here.FullName,
            "../../../../..",
            project,
            "bin",
            here.Parent.Name,
            here.Name,
            Path.GetFileName(project) + ".dll"
        );
        string[] line = launcher switch
        {
            Mpich => [Mpich, "-launcher", "fork", "-hosts", "127.0.0.1", "-n", $"{ranks}"],
            OpenMpi =>
            [
                OpenMpi,
                "--allow-run-as-root",
                "--oversubscribe",
                "--mca",
                "pml",
                "ob1",
                "--mca",
                "btl",
                "self,vader",
                "--mca",
                "oob_tcp_if_include",
                "lo",
                "-n",
                $"{ranks}",
            ],
            _ => [],
        };
        line = [.. line, "dotnet", program, .. arguments];
        var start = new ProcessStartInfo(line[0], line[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        (start.Environment["SPLITTING_MPI_LIBRARY"], start.Environment["UCX_TLS"]) = (library, "self,sm");
        using Process process = Process.Start(start);
        (Task<string> output, Task<string> errors) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        bool ended = process.WaitForExit(TimeSpan.FromSeconds(100));
        if (!ended)
            process.Kill(entireProcessTree: true);
        ended.Should().BeTrue("no job may hang");
        return (process.ExitCode, errors.Result + output.Result);
    }
}

/// <summary>Skipped, with the reason, unless the launchers are installed.</summary>
public sealed class MpiTheoryAttribute : TheoryAttribute
{
    public MpiTheoryAttribute(params string[] launchers)
    {
        if (launchers.FirstOrDefault(launcher => !Launch.Has(launcher)) is { } missing)
            Skip = $"{missing} was not found; on Debian, install mpich and openmpi-bin.";
    }
}
