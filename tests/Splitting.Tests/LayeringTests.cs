using System.Text.RegularExpressions;
using Source = (string Path, string Text);

namespace Splitting.Tests;

/// <summary>Namespaces do not follow folders, so these read the sources: a file may name only what its own layer or a lower one declares.</summary>
public partial class LayeringTests
{
    /// <summary>The files at the top of a project. Every folder may use them.</summary>
    private const string Contracts = "";

    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Splitting"] =
        [
            "Analysis",
            "Integration",
            "Methods",
            "Operators",
            "SubSolvers",
            "Quadratures",
            Contracts,
            "LinearAlgebra",
            "Persistence",
            "Kernels",
        ],
        ["Splitting.Pde"] = ["Export", "FiniteElements", "Coupling", "Reactions", "Differences", "Transport", "Grids"],
    };

    [Theory]
    [InlineData("Splitting")]
    [InlineData("Splitting.Pde")]
    public void Folders_refer_only_to_those_below_them(string project)
    {
        Source[] sources = Read(project);

        sources.Select(FolderOf).Distinct().Should().BeEquivalentTo(Layers[project]);
        UpwardReferences(sources, Layers[project]).Should().BeEmpty();
    }

    [Theory]
    [InlineData("Splitting", "Kernels/Stray.cs", "Gmres solver;", "Gmres")]
    [InlineData("Splitting", "Methods/Splittings/Stray.cs", "var x = new Splitting.Integration.Driver();", "Driver")]
    [InlineData("Splitting", "SubSolvers/Stray.cs", "term.AsExplicit();", "AsExplicit")]
    [InlineData("Splitting", "Stray.cs", "SubSolver choice;", "SubSolver")]
    [InlineData("Splitting.Pde", "Transport/Stray.cs", "RateLaw law;", "RateLaw")]
    public void A_reference_upward_is_found_unless_it_is_in_a_comment_or_a_string(
        string project,
        string path,
        string code,
        string name
    )
    {
        Source[] sources = [.. Read(project), (path, code), (path + ".quiet", $"// {code}\nFail(\"{code}\");")];

        UpwardReferences(sources, Layers[project]).Should().Equal($"{path} uses {name}");
    }

    private static Source[] Read(string project)
    {
        string root = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../../../src", project));
        return
        [
            .. from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(root, file).Replace('\\', '/')
            where path.Split('/')[0] is not ("bin" or "obj")
            select (path, File.ReadAllText(file)),
        ];
    }

    private static string FolderOf(Source source) => source.Path.Split('/') is [var folder, _, ..] ? folder : Contracts;

    private static IEnumerable<string> UpwardReferences(Source[] sources, string[] layers)
    {
        var files = Array.ConvertAll(sources, source =>
            (source.Path, Layer: Array.IndexOf(layers, FolderOf(source)), Code: Prose().Replace(source.Text, ""))
        );

        // A partial type belongs to the lowest layer that has a part of it.
        Dictionary<string, int> homes = files
            .SelectMany(file => Declaration().Matches(file.Code), (file, match) => (Name: match.Groups["name"].Value, file.Layer))
            .GroupBy(declared => declared.Name)
            .ToDictionary(parts => parts.Key, parts => parts.Max(part => part.Layer));
        return from file in files
               from name in Name().Matches(file.Code).Select(match => match.Value).Distinct()
               where homes.TryGetValue(name, out int home) && home < file.Layer && layers[home] != Contracts
               select $"{file.Path} uses {name}";
    }

    [GeneratedRegex(@"//.*|'(\\.|[^'\\])'|""(\\.|[^""\\\n])*""")]
    private static partial Regex Prose();

    /// <summary>A type that is not nested, or an extension method.</summary>
    [GeneratedRegex(
        @"^(public|internal) [a-z ]*(class|struct|interface|enum|record|delegate \S+) (?<name>[A-Z]\w*)|\b(?<name>\w+)\(\s*this\s",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"\b[A-Z]\w*")]
    private static partial Regex Name();
}
