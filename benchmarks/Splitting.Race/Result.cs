using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Splitting.Race;

/// <summary>One timed run, in the form that <c>peers/run</c> prints.</summary>
internal sealed record Result(string Problem, double Level, string Peer, string Configuration, double Seconds, double Error)
{
    /// <summary>The final state, or the prices.</summary>
    [JsonIgnore]
    public double[] State { get; init; } = [];

    /// <summary>The relative tolerance in the configuration.</summary>
    [JsonIgnore]
    public double Tolerance => double.Parse(Configuration.Split("rtol=")[^1].Split(' ')[0], null);

    public static Result FromJson(string line) => JsonSerializer.Deserialize<Result>(line, JsonSerializerOptions.Web)!;

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);

    /// <summary>Writes little-endian doubles with no header, as the references are.</summary>
    public void SaveState(string file)
    {
        var bytes = new byte[State.Length * sizeof(double)];
        for (int i = 0; i < State.Length; i++)
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)), State[i]);
        File.WriteAllBytes(file, bytes);
    }
}
