using System.Globalization;
using Splitting.Race;

try
{
    switch (args)
    {
        case []:
            Contest.Run();
            break;
        case ["tune", .. string[] problems]:
            Tuning.Run(problems);
            break;
        case ["accuracy", .. string[] methods]:
            Accuracy.Run(methods);
            break;
        case ["others"]:
            OtherSolvers.Run();
            break;
        case ["scaling"]:
            Scaling.Run();
            break;
        case ["cold"]:
            Scaling.ColdStart();
            break;
        case [string problem, string level]:
            Console.WriteLine(Find(problem, level).Measure().ToJson());
            break;
        case [string problem, string level, "--state", string file]:
            Result result = Find(problem, level).Measure();
            result.SaveState(file);
            Console.WriteLine(result.ToJson());
            break;
        default:
            return Usage();
    }

    return 0;
}
catch (KeyNotFoundException)
{
    return Usage();
}
catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}

static Entry Find(string problem, string level) =>
    Entries.For(problem, double.TryParse(level, CultureInfo.InvariantCulture, out double value) ? value : double.NaN);

static int Usage()
{
    Console.Error.WriteLine(
        """
        Arguments:
          (none)                        race all entries against the peers; write a table and plots to out/race
          PROBLEM LEVEL [--state FILE]  time one entry, and print one line of JSON
          others                        the papers' schemes, and CVODE with its stock linear solvers
          accuracy [METHOD ...]         the final error over the tolerance, on seven stiff problems
          scaling                       threads, grid sizes, memory, and problems outside the race
          cold                          the first solve of a process beside a later one
          tune [PROBLEM ...]            find the tolerances and the grids of the entries
        Entries:
        """
    );
    foreach (Entry entry in Entries.All)
        Console.Error.WriteLine($"  {entry.Problem} {entry.Level:0e0}");
    return 2;
}
