using Splitting.Kernels;

namespace Splitting.Operators;

/// <summary>Checks a user's list of terms.</summary>
internal static class TermList
{
    public static Ranks? RanksOf(IEnumerable<ISplitOperator> terms) =>
        terms.Select(term => ConfiguredOperator.Of(term).Structure?.Ranks).FirstOrDefault(ranks => ranks is not null);

    /// <summary>A copy of the list, which is not empty and has one dimension.</summary>
    public static ISplitOperator[] Checked(IEnumerable<ISplitOperator> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        ISplitOperator[] copy = [.. terms];
        if (copy.Length == 0)
            throw Errors.Argument(nameof(terms), $"terms is empty; give at least one term.");
        for (int i = 0; i < copy.Length; i++)
        {
            int dimension = copy[i]?.Dimension
                ?? throw new ArgumentNullException(nameof(terms), $"terms[{i}] is null; give a term.");
            if (dimension < 1)
                throw Errors.Argument(nameof(terms), $"terms[{i}] has dimension {dimension}; it must be 1 or more.");
            if (dimension == copy[0].Dimension)
                continue;
            throw Errors.Argument(
                nameof(terms),
                $"terms[{i}] has dimension {dimension} but terms[0] has {copy[0].Dimension}; every term acts on the whole state, so give each the same number of species, and a Diffusion one coefficient for each."
            );
        }

        CheckGrids([.. copy.Select(term => ConfiguredOperator.Of(term).Structure).OfType<IStructuredOperator>()]);
        return copy;
    }

    private static void CheckGrids(IStructuredOperator[] terms)
    {
        if (terms.Select(term => term.Shape).OfType<string>().Distinct().ToArray() is [var one, var other, ..])
            throw Errors.Argument(nameof(terms), $"terms are on grids of {one} and of {other}; give them the same grid.");
        foreach (
            IGrouping<(string, int), HeldEnd> side in terms
                .SelectMany(term => term.HeldEnds)
                .GroupBy(end => (end.Side, end.Species))
        )
        {
            if (side.OrderBy(end => end.HasData).ToArray() is [{ HasData: false } unset, .., { HasData: true } given])
                throw Errors.Argument(
                    nameof(terms),
                    $"terms disagree at {given.Side}: {given.Term} has Dirichlet data for species {given.Species}, but {unset.Term} has none and would take 0; give it its own WithBoundary there."
                );
        }
    }
}
