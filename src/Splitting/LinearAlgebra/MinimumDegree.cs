namespace Splitting.LinearAlgebra;

/// <summary>Orders unknowns for little fill by always eliminating one with the fewest neighbours.</summary>
internal static class MinimumDegree
{
    /// <summary>
    /// The order of elimination, and for each unknown its neighbours when its turn comes, which are its entries in L and
    /// in U. Null if a factorisation would take more than <paramref name="budget"/> multiplications.
    /// </summary>
    public static (int[] Order, List<int>[] Neighbours)? Eliminate(SparseRows pattern, double budget)
    {
        int n = pattern.Dimension,
            count = 0,
            stamp = 0;
        List<int>[] neighbours = Symmetrize(pattern);
        int[] order = new int[n],
            seen = new int[n];
        var eliminated = new bool[n];
        var queue = new PriorityQueue<int, (int Degree, int Unknown)>();
        for (int v = 0; v < n; v++)
            queue.Enqueue(v, (neighbours[v].Count, v));

        while (queue.TryDequeue(out int v, out (int Degree, int) key))
        {
            if (eliminated[v] || key.Degree != neighbours[v].Count)
                continue;
            (eliminated[v], order[count++]) = (true, v);
            foreach (int u in neighbours[v])
            {
                List<int> list = neighbours[u];

                // A hub, such as a mean field, costs its whole list at each visit, so that is what is charged.
                if ((budget -= Math.Max(key.Degree, list.Count / 4)) < 0)
                    return null;
                list.Remove(v);
                seen[u] = ++stamp;
                foreach (int w in list)
                    seen[w] = stamp;
                foreach (int w in neighbours[v])
                {
                    if (seen[w] != stamp)
                        list.Add(w);
                }

                queue.Enqueue(u, (list.Count, u));
            }
        }

        return (order, neighbours);
    }

    private static List<int>[] Symmetrize(SparseRows pattern)
    {
        List<int>[] neighbours = [.. Enumerable.Range(0, pattern.Dimension).Select(_ => new List<int>())];
        foreach ((int row, int column) in pattern.Entries())
        {
            if (row == column)
                continue;
            neighbours[row].Add(column);
            if (pattern.ColumnsOf(column).BinarySearch(row) < 0)
                neighbours[column].Add(row);
        }

        return neighbours;
    }
}
