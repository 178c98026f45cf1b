namespace Splitting.Cluster;

/// <summary>The command line.</summary>
internal sealed record Settings(
    int Points = 48,
    int? Planes = null,
    double End = 0.1,
    string? Checkpoints = null,
    string? Vtk = null,
    int? Threads = null
)
{
    public const string Usage = """
        A Belousov–Zhabotinsky wave in a box. Options:
          --points N         points along x and y (48)
          --planes N         points along z, which is cut among the ranks (as many, or one for each rank)
          --end T            the last time (0.1)
          --threads N        threads on each rank (its share of the cores)
          --checkpoints DIR  save there ten times, and resume from there
          --vtk FILE.pvd     write ten frames for ParaView
        """;

    /// <summary>Null if the arguments make no sense.</summary>
    public static Settings? Parse(string[] args) =>
        args switch
        {
            [] => new(),
            ["--points", var text, .. var rest] when int.TryParse(text, out int n) && n > 1 => Parse(rest) is { } s
                ? s with
                {
                    Points = n,
                }
                : null,
            ["--planes", var text, .. var rest] when int.TryParse(text, out int n) && n > 1 => Parse(rest) is { } s
                ? s with
                {
                    Planes = n,
                }
                : null,
            ["--end", var text, .. var rest] when double.TryParse(text, out double t) && t > 0 && double.IsFinite(t) => Parse(
                rest
            )
                is { } s
                ? s with
                {
                    End = t,
                }
                : null,
            ["--threads", var text, .. var rest] when int.TryParse(text, out int n) && n > 0 => Parse(rest) is { } s
                ? s with
                {
                    Threads = n,
                }
                : null,
            ["--checkpoints", var folder, .. var rest] => Parse(rest) is { } s ? s with { Checkpoints = folder } : null,
            ["--vtk", var file, .. var rest] => Parse(rest) is { } s ? s with { Vtk = file } : null,
            _ => null,
        };
}
