namespace Splitting.Tests.Support;

/// <summary>Every method that the generic tests run. A new method is added here, with its order.</summary>
public static class AllMethods
{
    private static readonly Dictionary<string, (IMethod Method, int Order)> Table = new()
    {
        ["Lie"] = (new Lie(), 1),
        ["Strang"] = (new Strang(), 2),
        ["a user's IMEX Euler"] = (new ImexEuler(), 1),
    };

    public static TheoryData<string> Names => [.. Table.Keys];

    public static TheoryData<string, Split> WithEverySplit => Product(Enum.GetValues<Split>());

    public static IMethod Get(string name) => Table[name].Method;

    public static int Order(string name) => Table[name].Order;

    /// <summary>The global error to expect when each step's error is held to <paramref name="tolerance"/>.</summary>
    public static double Accuracy(string name, double tolerance) => 3 * Math.Pow(tolerance, Order(name) / (Order(name) + 1.0));

    public static TheoryData<string, T> Product<T>(params T[] values)
    {
        var data = new TheoryData<string, T>();
        foreach (string name in Table.Keys)
        {
            foreach (T value in values) data.Add(name, value);
        }

        return data;
    }
}
