using Splitting.Persistence;

namespace Splitting.Pde;

/// <summary>Writes one state on a grid. A file is replaced only once the new one is whole.</summary>
public static class GridExport
{
    /// <summary>Writes CSV with a row for each point: its coordinates, and then each species.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="path">The file.</param>
    /// <param name="state">The state.</param>
    /// <param name="names">
    /// A name for each species, or none for u0, u1 and so on. One that a spreadsheet would take for a formula gets an apostrophe.
    /// </param>
    public static void WriteCsv(this CartesianGrid grid, string path, ReadOnlySpan<double> state, params string[] names)
    {
        ArgumentNullException.ThrowIfNull(grid);
        string[] columns =
        [
            .. ((string[])["x", "y", "z"])[..grid.Axes.Count],
            .. CsvWriter.Names(names, grid.SpeciesIn(state), "u"),
        ];
        using var file = new AtomicFile(path);
        using (TextWriter writer = CsvWriter.Open(file))
        {
            CsvWriter.Header(writer, columns);
            var values = new double[columns.Length - grid.Axes.Count];
            for (GridWalk walk = new(grid); walk.MoveNext();)
            {
                for (int s = 0; s < values.Length; s++)
                    values[s] = state[s * grid.PointCount + walk.Point];
                (double x, double y, double z) = walk.Position;
                CsvWriter.Row(writer, ((ReadOnlySpan<double>)[x, y, z])[..grid.Axes.Count], values);
            }
        }

        file.Commit();
    }

    /// <summary>Writes an array for <c>numpy.load</c> whose indices are the species, then z and y if the grid has them, and then x.</summary>
    public static void WriteNpy(this CartesianGrid grid, string path, ReadOnlySpan<double> state)
    {
        ArgumentNullException.ThrowIfNull(grid);
        int[] shape = [grid.SpeciesIn(state), .. grid.Axes.Select(axis => axis.PointCount).Reverse()];
        using var file = new AtomicFile(path);
        NpyWriter.Header(file.Stream, shape);
        NpyWriter.Values(file.Stream, state);
        file.Commit();
    }
}
