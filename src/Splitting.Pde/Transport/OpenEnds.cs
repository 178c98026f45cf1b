namespace Splitting.Pde.Transport;

/// <summary>The ends of an axis that are not points, where each term needs its own copy of the boundary data.</summary>
internal static class OpenEnds
{
    /// <param name="term">The term's name.</param>
    /// <param name="grid">Its grid.</param>
    /// <param name="direction">The axis.</param>
    /// <param name="species">The species' index.</param>
    /// <param name="conditions">At the lower and the upper end; null for the default.</param>
    /// <param name="takesZero">Whether the default acts as the value 0, at the upper end or else at the lower.</param>
    public static IEnumerable<HeldEnd> Held(
        string term,
        CartesianGrid grid,
        int direction,
        int species,
        Boundary?[] conditions,
        Func<bool, bool> takesZero
    )
    {
        Axis axis = grid.Axes[direction].Whole;
        for (int end = 0; end < 2 && !axis.IsPeriodic; end++)
        {
            if (!axis.EndIsPoint(upper: end == 1) && (conditions[end]?.Holds(species) ?? takesZero(end == 1)))
                yield return new(term, $"{(GridSide)(2 * direction + end)}", species, HasData: conditions[end] is not null);
        }
    }
}
