namespace Splitting;

/// <summary>Lengths of work arrays, which must not overflow.</summary>
internal static class Sizes
{
    /// <summary>The length of an array that holds so many blocks, and a few more values.</summary>
    public static int Of(long blocks, long length, long extra = 0) =>
        blocks * length + extra is var total && total <= Array.MaxLength
            ? (int)total
            : throw Errors.Argument(
                "problem",
                $"The problem needs a work array of {total} values under this method, and an array holds {Array.MaxLength}; use fewer unknowns, or a splitting such as Strang."
            );
}
