using System.Globalization;
using System.Text;

namespace Splitting.Persistence;

/// <summary>A table of numbers under a row of names, as RFC 4180 has it. Numbers read back to the same bits, in any culture.</summary>
internal static class CsvWriter
{
    public static TextWriter Open(AtomicFile file) =>
        new StreamWriter(file.Stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), leaveOpen: true);

    /// <summary>A copy of the user's names, or numbered ones if there are none.</summary>
    public static string[] Names(string[] names, int count, string stem)
    {
        ArgumentNullException.ThrowIfNull(names);
        if (names.Length == 0)
            return [.. Enumerable.Range(0, count).Select(i => FormattableString.Invariant($"{stem}{i}"))];
        Errors.RequireLength(names.Length, count, nameof(names));
        HashSet<string> seen = [];
        foreach ((int i, string name) in names.Index())
        {
            if (string.IsNullOrWhiteSpace(name) || !seen.Add(name))
                throw Errors.Argument(nameof(names), $"names[{i}] is \"{name}\"; give names that are not blank and that differ.");
        }

        return [.. names];
    }

    public static void Header(TextWriter writer, IEnumerable<string> names) =>
        writer.Write(string.Join(',', names.Select(AsText)) + "\r\n");

    public static void Row(TextWriter writer, ReadOnlySpan<double> first, ReadOnlySpan<double> rest)
    {
        Span<char> digits = stackalloc char[32];
        for (int i = 0; i < first.Length + rest.Length; i++)
        {
            (i < first.Length ? first[i] : rest[i - first.Length]).TryFormat(
                digits,
                out int length,
                "R",
                CultureInfo.InvariantCulture
            );
            writer.Write(i == 0 ? "" : ",");
            writer.Write(digits[..length]);
        }

        writer.Write("\r\n");
    }

    // A spreadsheet would run a cell that starts like a formula, and some split cells at semicolons and tabs too.
    private static string AsText(string name)
    {
        if ("=+-@＝＋－＠".Contains(name.TrimStart()[0], StringComparison.Ordinal) || char.IsControl(name[0]))
            name = "'" + name;
        return name.Any(",;\"\t\r\n".Contains) ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : name;
    }
}
