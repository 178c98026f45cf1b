using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using static System.FormattableString;

namespace Splitting.Persistence;

/// <summary>
/// The values of a checkpoint. One description serves both ways: each call writes its argument and returns it, or returns what it
/// reads.
/// </summary>
internal sealed class Archive(BlockStream stream)
{
    private const int LongestText = 4096;

    private readonly List<Action> _afterLoading = [];
    private readonly List<object> _shared = [];

    public bool IsLoading => stream.IsLoading;

    public static InvalidDataException Mismatch(string difference) =>
        new(
            $"The checkpoint is from another run: {difference}. Give the problem, the method and the options with which it was saved."
        );

    public long Value(long value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, value);
        stream.Pass(bytes);
        return BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }

    public double Value(double value) => BitConverter.Int64BitsToDouble(Value(BitConverter.DoubleToInt64Bits(value)));

    public bool Value(bool value) => Value(value ? 1 : 0, 0, 1) == 1;

    public int Value(int value, int least = int.MinValue, int greatest = int.MaxValue) =>
        Value((long)value) is var found && found >= least && found <= greatest
            ? (int)found
            : throw BlockStream.Damaged("a count is out of range");

    public int Count(int value) => Value(value, least: 0);

    /// <summary>An array whose length the run fixes.</summary>
    public void Values(Span<double> values)
    {
        Expect(values.Length, "the length of an array");
        for (int at = 0, count; at < values.Length; at += count)
        {
            Span<double> part = values.Slice(at, count = Math.Min(values.Length - at, 1 << 20));
            if (BitConverter.IsLittleEndian)
                stream.Pass(MemoryMarshal.AsBytes(part));
            for (int i = 0; i < part.Length && !BitConverter.IsLittleEndian; i++)
                part[i] = Value(part[i]);
        }
    }

    /// <summary>An object that several parts may hold, which is stored once.</summary>
    /// <param name="identity">What tells it from others when saving; null if there is no object.</param>
    /// <param name="pass">Passes its contents, and returns it when loading.</param>
    public T? Shared<T>(object? identity, Func<T> pass)
        where T : class
    {
        int known =
            identity is null ? -1
            : _shared.IndexOf(identity) is >= 0 and var index ? index
            : _shared.Count;
        int number = Value(known, -1, _shared.Count);
        if (number < _shared.Count)
            return number < 0 ? null : _shared[number] as T;
        T made = pass();
        _shared.Add(IsLoading ? made : identity!);
        return made;
    }

    /// <summary>Something that the run being loaded must have in common with the one that was saved.</summary>
    public void Expect(long value, string what)
    {
        if (Value(value) is var found && found != value)
            throw Mismatch(Invariant($"{what} is {found} there and {value} here"));
    }

    /// <inheritdoc cref="Expect(long, string)"/>
    public void Expect(string text, string what)
    {
        byte[] own = Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, LongestText / 4)]);
        var found = new byte[Value(own.Length, 0, LongestText)];
        if (!IsLoading)
            own.CopyTo(found, 0);
        stream.Pass(found);
        if (!found.SequenceEqual(own))
            throw Mismatch($"{what} is {Encoding.UTF8.GetString(found)} there and {text} here");
    }

    /// <summary>Work that needs every part to have been read.</summary>
    public void AfterLoading(Action action)
    {
        if (IsLoading)
            _afterLoading.Add(action);
    }

    public void Finish()
    {
        stream.Finish();
        _afterLoading.ForEach(action => action());
    }
}
