using System.Reflection;
using System.Text.RegularExpressions;

namespace Splitting.Tests.Docs;

public partial class PageTests
{
    private static readonly string Root = typeof(PageTests)
        .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(a => a.Key == "Repository")
        .Value;
    private static readonly string[] Pages =
    [
        Path.Combine(Root, "README.md"),
        .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md"),
    ];

    [Fact]
    public void Every_block_of_CSharp_comes_from_code_that_runs()
    {
        string[] linesBefore =
        [
            .. Pages.SelectMany(page => CodeBlock().Matches(File.ReadAllText(page))).Select(block => block.Groups[1].Value),
        ];

        linesBefore.Should().HaveCountGreaterThan(30).And.AllSatisfy(line => line.Should().StartWith("<!-- snippet:"));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var links = (
            from page in Pages
            from link in Link().Matches(File.ReadAllText(page))
            let file = link.Groups[1].Value
            select (
                Page: page,
                File: file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file),
                Heading: link.Groups[2].Value
            )
        ).ToList();

        links.Should().HaveCountGreaterThan(100);
        links
            .Where(link => !Path.Exists(link.File) || (link.Heading != "" && !Headings(link.File).Contains(link.Heading)))
            .Should()
            .BeEmpty();
    }

    private static IEnumerable<string> Headings(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line =>
                string.Concat(line.TrimStart('#', ' ').Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-'))
                    .Replace(' ', '-')
                    .ToLowerInvariant()
            );

    [GeneratedRegex(@"(.*)\n```(cs|csharp)\r?\n")]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\(([\w./-]*)#?([\w-]*)\)")]
    private static partial Regex Link();
}
