namespace Splitting.Benchmarks;

internal static class Data
{
    public static double[] Random(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => 0.1 + random.NextDouble())];
    }

    /// <summary>A comparison means nothing unless both sides compute the same thing.</summary>
    public static void RequireAgreement(Action scalar, Action kernel, double[] result)
    {
        scalar();
        double[] expected = [.. result];
        Array.Clear(result);
        kernel();
        if (!expected.Zip(result).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * (1 + Math.Abs(pair.First))))
            throw new InvalidOperationException("The kernel and the scalar loop disagree.");
    }
}
