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
            [var option, var text, .. var rest] => Parse(rest)?.With(option, text),
            _ => null,
        };

    private Settings? With(string option, string text) =>
        option switch
        {
            "--points" when int.TryParse(text, out int n) && n > 1 => this with { Points = n },
            "--planes" when int.TryParse(text, out int n) && n > 1 => this with { Planes = n },
            "--end" when double.TryParse(text, out double t) && t > 0 && double.IsFinite(t) => this with { End = t },
            "--threads" when int.TryParse(text, out int n) && n > 0 => this with { Threads = n },
            "--checkpoints" => this with { Checkpoints = text },
            "--vtk" => this with { Vtk = text },
            _ => null,
        };
}
