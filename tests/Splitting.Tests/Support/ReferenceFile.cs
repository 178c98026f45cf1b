using System.Text.Json.Nodes;

namespace Splitting.Tests.Support;

/// <summary>Reads the numbers of the independent implementation.</summary>
public static class ReferenceFile
{
    public static JsonNode Load(string name) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Reference", $"{name}.json")));

    /// <summary>An array's numbers, row by row if it is nested.</summary>
    public static double[] Values(this JsonNode node) => node is JsonArray array ? [.. array.SelectMany(Values)] : [(double)node];

    public static TheoryData<int> Indices(JsonNode array) => [.. Enumerable.Range(0, array.AsArray().Count)];

    public static Quadrature Rule(string family, int count) =>
        family switch
        {
            "gauss" => Quadrature.GaussLegendre(count),
            "radau_right" => Quadrature.RadauRight(count),
            "radau_left" => Quadrature.RadauLeft(count),
            _ => Quadrature.Lobatto(count),
        };
}
