namespace Splitting.Kernels;

/// <summary>
/// Turns each rank's part of a number or a decision into the one that all go by. Every rank gathers all the parts and joins them in
/// order, so all get the same bits, which a reduction by MPI does not promise.
/// </summary>
internal sealed class Agreement(Ranks ranks)
{
    // The kind of call, a request to stop, and the values.
    private const int Width = 8;

    private readonly double[] _all = new double[Width * ranks.Count];

    private enum Call
    {
        Sum = 1,
        Max,
        Best,
    }

    public Ranks Ranks => ranks;

    /// <summary>A request to stop travels with every call: the first gives this rank's, or 0, and the second acts on the greatest.</summary>
    public (Func<int> Wish, Action<int> Stop)? Stopping { get; set; }

    public double Sum(double own)
    {
        Gather(Call.Sum, [own]);
        double sum = 0;
        for (int at = 2; at < _all.Length; at += Width)
            sum += _all[at];
        return sum;
    }

    /// <summary>NaN if any is.</summary>
    public double Max(double own)
    {
        Gather(Call.Max, [own]);
        for (int at = 2; at < _all.Length; at += Width)
            own = Math.Max(own, _all[at]);
        return own;
    }

    public double Min(double own) => -Max(-own);

    public bool Any(bool own) => Max(own ? 1 : 0) > 0;

    /// <summary>Returns the first rank with the greatest merit, and replaces up to five values by that rank's.</summary>
    public int Best(double merit, Span<double> values)
    {
        Span<double> own = stackalloc double[1 + values.Length];
        own[0] = merit;
        values.CopyTo(own[1..]);
        Gather(Call.Best, own);
        int best = 0;
        for (int rank = 1; rank < ranks.Count; rank++)
            best = _all[rank * Width + 2] > _all[best * Width + 2] ? rank : best;
        _all.AsSpan(best * Width + 3, values.Length).CopyTo(values);
        return best;
    }

    /// <summary>One rank's text, cut at a length that any message fits in.</summary>
    public string TextOf(int rank, string own)
    {
        const int Longest = 1000;
        var all = new double[Longest * ranks.Count];
        ranks.AllGather([.. own.PadRight(Longest).Take(Longest).Select(letter => (double)letter)], all);
        return string.Concat(all.Skip(rank * Longest).Take(Longest).Select(code => (char)code)).TrimEnd();
    }

    private void Gather(Call call, ReadOnlySpan<double> values)
    {
        Span<double> own = stackalloc double[Width];
        (own[0], own[1]) = ((int)call, Stopping?.Wish() ?? 0);
        values.CopyTo(own[2..]);
        ranks.AllGather(own, _all);
        double wish = 0;
        for (int at = 0; at < _all.Length; at += Width)
        {
            if (_all[at] != own[0])
                ranks.Abort("The ranks are out of step. Each must make the same calls, with the same method and options.");
            wish = Math.Max(wish, _all[at + 1]);
        }

        if (wish > 0)
            Stopping?.Stop((int)wish);
    }
}
