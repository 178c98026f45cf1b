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

    /// <summary>Writes a rectilinear grid with a point array for each species. A slab also gets the first plane of the next.</summary>
    public static void WriteGrid(string path, CartesianGrid grid, string[] names, double t, ReadOnlySpan<double> state)
    {
        grid.Halo?.Begin(state, reach: 1);
        grid.Halo?.End();
        Range[] spans = Spans(grid, grid.Ranks?.Rank);
        using var file = new VtkFile(path, "RectilinearGrid");
        file.Open("RectilinearGrid", ("WholeExtent", Extent(spans)));
        file.Open("FieldData");
        file.Array("TimeValue", [t], []);
        file.Close();
        file.Open("Piece", ("Extent", Extent(spans)));
        file.Open("PointData", ("Scalars", names[0]));
        for (int s = 0; s < names.Length; s++)
            file.Array(
                names[s],
                grid.Species(state, s),
                grid.Ranks?.Rank < grid.Ranks?.Count - 1 ? grid.Halo!.Ghosts(upper: true, s) : []
            );
        file.Close();
        file.Open("Coordinates");
        for (int axis = 0; axis < 3; axis++)
            file.Array(
                "xyz"[axis..(axis + 1)],
                axis < grid.Axes.Count ? grid.Axes[axis].Whole.Coordinates[spans[axis]] : [0],
                []
            );
        file.Commit();
    }

    /// <summary>Writes the file that joins the slabs' own.</summary>
    public static void WriteSlabs(string path, CartesianGrid grid, string[] names, Func<int, string> fileOf)
    {
        using var file = new VtkFile(path, "PRectilinearGrid");
        file.Open("PRectilinearGrid", ("WholeExtent", Extent(Spans(grid, rank: null))), ("GhostLevel", "0"));
        foreach ((string group, string[] arrays) in new[] { ("PPointData", names), ("PCoordinates", ["x", "y", "z"]) })
        {
            file.Open(group);
            foreach (string name in arrays)
                file.Leaf("PDataArray", ("type", "Float64"), ("Name", name));
            file.Close();
        }

        for (int rank = 0; rank < grid.Ranks!.Count; rank++)
            file.Leaf("Piece", ("Extent", Extent(Spans(grid, rank))), ("Source", fileOf(rank)));
        file.Commit();
    }

    public void Leaf(string element, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        Open(element, attributes);
        Close();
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

    private static Range[] Spans(CartesianGrid grid, int? rank)
    {
        Range[] spans =
        [
            .. Enumerable.Range(0, 3).Select(axis => 0..(grid.Axes.ElementAtOrDefault(axis)?.Whole.PointCount ?? 1)),
        ];
        if (rank is { } own && grid.Halo?.Cut is { } cut)
            spans[grid.Axes.Count - 1] = cut.StartOf(own)..Math.Min(cut.StartOf(own + 1) + 1, cut.Whole.PointCount);
        return spans;
    }

    private static string Extent(Range[] spans) =>
        string.Join(' ', spans.Select(span => $"{span.Start.Value} {span.End.Value - 1}"));

    // The count of bytes and the values are encoded as one.
    private void Array(string name, ReadOnlySpan<double> values, ReadOnlySpan<double> more)
    {
        int count = values.Length + more.Length;
        Open(
            "DataArray",
            ("type", "Float64"),
            ("Name", name),
            ("NumberOfTuples", XmlConvert.ToString(count)),
            ("format", "binary")
        );
        var bytes = new byte[3 << 12];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, (long)count * sizeof(double));
        int used = sizeof(long);
        for (int i = 0; i < count; i++)
        {
            double value = i < values.Length ? values[i] : more[i - values.Length];
            if (used == bytes.Length)
                Xml.WriteBase64(bytes, 0, used);
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(used %= bytes.Length), value);
            used += sizeof(double);
        }

        Xml.WriteBase64(bytes, 0, used);
        Close();
    }
}
