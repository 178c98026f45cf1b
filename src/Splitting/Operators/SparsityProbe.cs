using Splitting.LinearAlgebra;

namespace Splitting.Operators;

/// <summary>Finds which components a term couples, with about <c>4√n</c> evaluations rather than n.</summary>
/// <remarks>
/// For each of four primes p, and each residue r, all columns that equal r modulo p move at once. A row depends on a
/// column only if it responded to that column's residue for every prime. A false entry is rare, and merely wasted.
/// </remarks>
internal static class SparsityProbe
{
    public const int LongestAverageRow = 48;

    private const int PrimeCount = 4;

    /// <summary>The entries, or null if the rows are too full to be worth storing.</summary>
    public static List<(int Row, int Column)>? Find(Term term, double t, ReadOnlySpan<double> y)
    {
        int n = y.Length;
        int[] primes = [.. Enumerable.Range(Math.Max(31, (int)Math.Sqrt(n) + 1), 1000).Where(IsPrime).Take(PrimeCount)];

        // A product with a component that happens to be zero would hide a coupling, so the probe starts beside y.
        double[] centre = new double[n],
            moves = new double[n],
            slope = new double[n];
        double typical = Math.Max(term.Context.Reductions.Length(y) / Math.Sqrt(n), 1e3 * term.Context.Tolerances.LeastAbsolute);
        for (int j = 0; j < n; j++)
        {
            moves[j] = (y[j] < 0 ? -1e-3 : 1e-3) * (Math.Abs(y[j]) + 1e-3 * typical) * (1 + SpectralRadius.Noise(j, 1));
            centre[j] = y[j] + moves[j] * SpectralRadius.Noise(j, 2);
        }

        term.Evaluate(t, centre, slope);
        var responses = new List<int>[PrimeCount][];
        for (int k = 0; k < PrimeCount; k++)
        {
            if (Respond(term, t, centre, moves, slope, primes[k]) is not { } found)
                return null;
            responses[k] = found;
        }

        List<(int, int)> entries = [];
        for (int row = 0; row < n && entries.Count <= (long)LongestAverageRow * n; row++)
            AddRow(row, n, primes, responses, entries);
        return entries.Count <= (long)LongestAverageRow * n ? entries : null;
    }

    private static bool IsPrime(int p) => Enumerable.Range(2, (int)Math.Sqrt(p) - 1).All(d => p % d != 0);

    /// <summary>For each row, the residues that it responds to, ascending.</summary>
    private static List<int>[]? Respond(Term term, double t, double[] centre, double[] moves, double[] slope, int prime)
    {
        int n = centre.Length;
        List<int>[] residues = [.. centre.Select(_ => new List<int>())];
        double[] moved = [.. centre],
            changed = new double[n];
        long total = 0;
        for (int residue = 0; residue < prime; residue++)
        {
            term.Context.Run.Poll();
            for (int j = residue; j < n; j += prime)
                moved[j] += moves[j];
            term.Evaluate(t, moved, changed);
            for (int j = residue; j < n; j += prime)
                moved[j] = centre[j];
            for (int row = 0; row < n; row++)
            {
                if (changed[row] == slope[row])
                    continue;
                residues[row].Add(residue);
                if (++total > (long)LongestAverageRow * n)
                    return null;
            }
        }

        return residues;
    }

    // Two residues fix a column by the Chinese remainder theorem, and the other two test it.
    private static void AddRow(int row, int n, int[] primes, List<int>[][] responses, List<(int, int)> entries)
    {
        (int p, int q) = (primes[0], primes[1]);
        long inverse = (long)System.Numerics.BigInteger.ModPow(p, q - 2, q);
        foreach (int a in responses[0][row])
        {
            foreach (int b in responses[1][row])
            {
                long column = a + p * ((b - a + q) * inverse % q);
                if (column < n && Responded(2, (int)column) && Responded(3, (int)column))
                    entries.Add((row, (int)column));
            }
        }

        bool Responded(int k, int column) => responses[k][row].BinarySearch(column % primes[k]) >= 0;
    }
}
