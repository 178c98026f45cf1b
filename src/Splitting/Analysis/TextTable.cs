using System.Globalization;

namespace Splitting.Analysis;

/// <summary>
/// Rows as Markdown or CSV, the same in every culture. Cells are numbers or the library's own words, so none needs
/// escaping.
/// </summary>
internal sealed class TextTable<TRow>(IEnumerable<TRow> rows, params TextTable<TRow>.Column[] columns)
{
    public string ToMarkdown() =>
        string.Concat(
            Lines(rounded: true)
                .Select(cells => $"| {string.Join(" | ", cells)} |\n")
                .Select((line, i) => i == 0 ? $"{line}|{string.Concat(columns.Select(_ => "---:|"))}\n" : line)
        );

    public string ToCsv() => string.Concat(Lines(rounded: false).Select(cells => string.Join(',', cells) + "\n"));

    private static string Text(object? value, string format) =>
        value switch
        {
            double number => double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : "",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private IEnumerable<IEnumerable<string>> Lines(bool rounded) =>
        rows.Select(row => columns.Select(column => Text(column.Value(row), rounded ? column.Format : "R")))
            .Prepend(columns.Select(column => column.Heading));

    internal sealed record Column(string Heading, string Format, Func<TRow, object?> Value);
}
