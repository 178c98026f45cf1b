using System.Buffers.Binary;
using System.Text;
using System.Xml;
using Splitting.Persistence;

namespace Splitting.Pde.Export;

/// <summary>VTK's XML formats, with doubles in Base64.</summary>
internal sealed class VtkFile : IDisposable
{
    private readonly AtomicFile _file;

    public VtkFile(string path, string type)
    {
        _file = new AtomicFile(path);
        Xml = XmlWriter.Create(
            _file.Stream,
            new()
            {
                Indent = true,
                Encoding = new UTF8Encoding(false),
                NewLineChars = "\n",
            }
        );
        Open("VTKFile", ("type", type), ("version", "1.0"), ("byte_order", "LittleEndian"), ("header_type", "UInt64"));
    }

    private XmlWriter Xml { get; }

    /// <summary>Writes a rectilinear grid with a point array for each species.</summary>
    public static void WriteGrid(string path, CartesianGrid grid, string[] names, double t, ReadOnlySpan<double> state)
    {
        string extent =
            $"0 {grid.Coordinates(0).Length - 1} 0 {grid.Coordinates(1).Length - 1} 0 {grid.Coordinates(2).Length - 1}";
        using var file = new VtkFile(path, "RectilinearGrid");
        file.Open("RectilinearGrid", ("WholeExtent", extent));
        file.Open("FieldData");
        file.Array("TimeValue", [t]);
        file.Close();
        file.Open("Piece", ("Extent", extent));
        file.Open("PointData", ("Scalars", names[0]));
        for (int s = 0; s < names.Length; s++)
            file.Array(names[s], grid.Species(state, s));
        file.Close();
        file.Open("Coordinates");
        for (int axis = 0; axis < 3; axis++)
            file.Array("xyz"[axis..(axis + 1)], grid.Coordinates(axis));
        file.Commit();
    }

    public void Open(string element, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        Xml.WriteStartElement(element);
        foreach ((string name, string value) in attributes)
            Xml.WriteAttributeString(name, value);
    }

    public void Close() => Xml.WriteEndElement();

    /// <summary>Closes every element, and puts the file in its place.</summary>
    public void Commit()
    {
        Xml.WriteEndDocument();
        Xml.Dispose();
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    // The count of bytes and the values are encoded as one.
    private void Array(string name, ReadOnlySpan<double> values)
    {
        Open(
            "DataArray",
            ("type", "Float64"),
            ("Name", name),
            ("NumberOfTuples", XmlConvert.ToString(values.Length)),
            ("format", "binary")
        );
        var bytes = new byte[3 << 12];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, (long)values.Length * sizeof(double));
        int used = sizeof(long);
        foreach (double value in values)
        {
            if (used == bytes.Length)
                Xml.WriteBase64(bytes, 0, used);
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(used %= bytes.Length), value);
            used += sizeof(double);
        }

        Xml.WriteBase64(bytes, 0, used);
        Close();
    }
}
