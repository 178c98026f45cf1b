using Splitting.Persistence;

namespace Splitting;

/// <summary>
/// Writes a solution's outputs as a table: a row for each time, with the time first and then each component. A file is replaced
/// only once the new one is whole.
/// </summary>
public static class SolutionExport
{
    /// <summary>Writes UTF-8 CSV whose numbers read back to the same bits.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="path">The file.</param>
    /// <param name="names">
    /// A name for each component, or none for y0, y1 and so on. One that a spreadsheet would take for a formula gets an apostrophe.
    /// </param>
    public static void WriteCsv(this Solution solution, string path, params string[] names)
    {
        using var file = new AtomicFile(path);
        using (TextWriter writer = CsvWriter.Open(file))
            solution.WriteCsv(writer, names);
        file.Commit();
    }

    /// <summary>Writes the same CSV to a writer.</summary>
    public static void WriteCsv(this Solution solution, TextWriter writer, params string[] names)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(writer);
        CsvWriter.Header(writer, ["t", .. CsvWriter.Names(names, solution.FinalState.Length, "y")]);
        for (int k = 0; k < solution.Times.Length; k++)
            CsvWriter.Row(writer, [solution.Times[k]], solution[k]);
    }

    /// <summary>Writes a two-dimensional array for <c>numpy.load</c>.</summary>
    public static void WriteNpy(this Solution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(solution);
        using var file = new AtomicFile(path);
        NpyWriter.Header(file.Stream, solution.Times.Length, 1 + solution.FinalState.Length);
        for (int k = 0; k < solution.Times.Length; k++)
        {
            NpyWriter.Values(file.Stream, [solution.Times[k]]);
            NpyWriter.Values(file.Stream, solution[k]);
        }

        file.Commit();
    }
}
