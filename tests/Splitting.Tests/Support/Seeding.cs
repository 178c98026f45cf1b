using System.Globalization;
using CsCheck;

namespace Splitting.Tests.Support;

public static class Seeding
{
    private static readonly uint Stream = uint.Parse(
        Environment.GetEnvironmentVariable("SPLITTING_SEED") ?? "0",
        CultureInfo.InvariantCulture
    );

    /// <summary>
    /// The same cases in every run, when sampled on one thread. CsCheck's own seed fixes only the first case. Set
    /// <c>SPLITTING_SEED</c> to a whole number for other cases.
    /// </summary>
    public static Gen<T> Seeded<T>(this Gen<T> cases, ulong seed) => new Repeatable<T>(cases, new PCG(Stream, seed));

    private sealed class Repeatable<T>(Gen<T> cases, PCG own) : Gen<T>
    {
        public override T Generate(PCG pcg, Size min, out Size size) => cases.Generate(own, min, out size);
    }
}
