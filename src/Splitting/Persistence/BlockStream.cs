using System.Buffers.Binary;
using System.Numerics;

namespace Splitting.Persistence;

/// <summary>
/// The frame of a checkpoint: a signature, a version, and blocks of bytes that each end in a checksum. A block is checked before any
/// of it is used, and no length in the file decides how much memory is taken.
/// </summary>
internal sealed class BlockStream
{
    private const uint Version = 1;
    private const int LongestBlock = 1 << 16;

    private readonly Stream _stream;
    private readonly byte[] _block = new byte[LongestBlock];
    private uint _checksum = uint.MaxValue;
    private int _used,
        _length;

    public BlockStream(Stream stream, bool isLoading)
    {
        (_stream, IsLoading) = (stream, isLoading);
        Span<byte> signature = [.. Signature];
        Raw(signature);
        if (!signature.SequenceEqual(Signature))
            throw new InvalidDataException("The data do not start as a checkpoint does; give what Integrator.Save wrote.");
        uint version = Word(Version);
        if (version != Version)
            throw new InvalidDataException(
                $"The checkpoint has format version {version}, and this release reads {Version}; it is damaged, or needs a later release."
            );
    }

    public bool IsLoading { get; }

    private static ReadOnlySpan<byte> Signature => "SPLITCKP"u8;

    public static InvalidDataException Damaged(string sign) => new($"The checkpoint is damaged: {sign}. Use an earlier one.");

    /// <summary>Writes the bytes, or fills them.</summary>
    public void Pass(Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            if (_used == (IsLoading ? _length : LongestBlock) && NextBlock() == 0)
                throw Damaged("it ends before its last record");
            int count = Math.Min(bytes.Length, (IsLoading ? _length : LongestBlock) - _used);
            if (IsLoading)
                _block.AsSpan(_used, count).CopyTo(bytes);
            else
                bytes[..count].CopyTo(_block.AsSpan(_used));
            _used += count;
            bytes = bytes[count..];
        }
    }

    /// <summary>Passes the empty block that ends the file. Nothing beyond it is read.</summary>
    public void Finish()
    {
        if (!IsLoading && _used > 0)
            NextBlock();
        if ((IsLoading && _used < _length) || NextBlock() != 0)
            throw Damaged("it goes on after its last record");
    }

    private int NextBlock()
    {
        uint length = Word((uint)_used);
        if (length > LongestBlock)
            throw Damaged($"a block claims {length} bytes");
        Raw(_block.AsSpan(0, (int)length));
        uint expected = ~_checksum;
        if (Word(expected) != expected)
            throw Damaged("a checksum is wrong");
        _used = 0;
        return _length = (int)length;
    }

    private uint Word(uint value)
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, value);
        Raw(bytes);
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    private void Raw(Span<byte> bytes)
    {
        if (!IsLoading)
            _stream.Write(bytes);
        else if (_stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw new InvalidDataException("The checkpoint is cut short. Use an earlier one.");
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            _checksum = BitOperations.Crc32C(_checksum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes)
            _checksum = BitOperations.Crc32C(_checksum, value);
    }
}
