namespace Splitting.Methods;

/// <summary>The two sequences from which the built-in splittings are made.</summary>
internal static class Tables
{
    public static IEnumerable<(int Term, double Fraction)> Lie(int terms, double fraction) =>
        Enumerable.Range(0, terms).Select(term => (term, fraction));

    public static IEnumerable<(int Term, double Fraction)> Strang(int terms, double fraction) =>
        [.. Lie(terms - 1, fraction / 2), (terms - 1, fraction), .. Lie(terms - 1, fraction / 2).Reverse()];
}
