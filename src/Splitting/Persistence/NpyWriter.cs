using System.Buffers.Binary;
using System.Text;

namespace Splitting.Persistence;

/// <summary>NumPy's array format, version 1.0, for doubles in row-major order.</summary>
internal static class NpyWriter
{
    private const int Alignment = 64;

    public static void Header(Stream stream, params int[] shape)
    {
        ReadOnlySpan<byte> signature = [0x93, .. "NUMPY"u8, 1, 0];
        string text = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({string.Join(", ", shape)},), }}";
        int before = signature.Length + sizeof(ushort);
        text = text.PadRight((before + text.Length + Alignment) / Alignment * Alignment - before - 1) + "\n";
        stream.Write([.. signature, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)]);
    }

    /// <summary>Writes little-endian doubles.</summary>
    public static void Values(Stream stream, ReadOnlySpan<double> values)
    {
        Span<byte> bytes = stackalloc byte[4096];
        for (int count; !values.IsEmpty; values = values[count..])
        {
            count = Math.Min(values.Length, bytes.Length / sizeof(double));
            for (int i = 0; i < count; i++)
                BinaryPrimitives.WriteDoubleLittleEndian(bytes[(i * sizeof(double))..], values[i]);
            stream.Write(bytes[..(count * sizeof(double))]);
        }
    }
}
