using System.Xml;
using System.Xml.Linq;
using Splitting.Kernels;
using Splitting.Pde.Export;
using Splitting.Persistence;
using static System.FormattableString;

namespace Splitting.Pde;

/// <summary>
/// A time series for ParaView: a <c>.pvd</c> file that lists one <c>.vtr</c> file beside it for each time. The series is whole after
/// each <see cref="Write"/>, so there is nothing to close. On a slab every rank makes the same calls, and writes its own piece.
/// </summary>
public sealed class VtkSeries
{
    private readonly string _path;
    private readonly CartesianGrid _grid;
    private readonly string[] _names;
    private readonly List<double> _times = [];

    /// <summary>A new series. It replaces any other at that path, frame by frame.</summary>
    /// <param name="path">The file to open in ParaView, which ends in <c>.pvd</c>.</param>
    /// <param name="grid">The grid.</param>
    /// <param name="names">A name for each species.</param>
    public VtkSeries(string path, CartesianGrid grid, params string[] names)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentNullException.ThrowIfNull(names);
        if (!path.EndsWith(".pvd", StringComparison.OrdinalIgnoreCase))
            throw Errors.Argument(nameof(path), $"path is {path}; give one that ends in .pvd.");
        (_path, _grid, _names) = (Path.GetFullPath(path), grid, CsvWriter.Names(names, Math.Max(names.Length, 1), "u"));
        if (!Directory.Exists(Path.GetDirectoryName(_path)))
            throw new DirectoryNotFoundException($"path is {path}, whose folder does not exist; create it first.");
        if (Array.FindIndex(_names, name => !IsPlain(name)) is >= 0 and int bad)
            throw Errors.Argument(
                nameof(names),
                $"names[{bad}] has a control character, or another that XML cannot hold; leave that out."
            );
    }

    /// <summary>Goes on with a series, as after a restart. It keeps the frames up to <paramref name="t"/>, if the file is there.</summary>
    /// <exception cref="InvalidDataException">The file is not one that this class wrote.</exception>
    public static VtkSeries Continue(string path, double t, CartesianGrid grid, params string[] names)
    {
        Errors.RequireFinite(t, nameof(t));
        var series = new VtkSeries(path, grid, names);
        List<double> times = File.Exists(series._path) ? series.ReadTimes() : [];
        double sign = times.Count > 0 && times[^1] < times[0] ? -1 : 1;
        series._times.AddRange(times.TakeWhile(kept => sign * (t - kept) >= 0));
        return series;
    }

    /// <summary>Adds a frame, or replaces the last if that has the same time. It can be a run's <see cref="SolveOptions.Observer"/>.</summary>
    public void Write(double t, ReadOnlySpan<double> y)
    {
        Errors.RequireFinite(t, nameof(t));
        if (y.Length != (long)_names.Length * _grid.PointCount)
            throw Errors.Argument(
                nameof(y),
                $"y has {y.Length} values; give {_grid.PointCount} for each of the {_names.Length} names, or a name for each species."
            );
        int frame = _times.Count > 0 && _times[^1] == t ? _times.Count - 1 : _times.Count;
        (string folder, Ranks? ranks) = (Path.GetDirectoryName(_path)!, _grid.Ranks);
        VtkFile.WriteGrid(Path.Combine(folder, FrameName(frame, ranks?.Rank)), _grid, _names, t, y);
        if (frame == _times.Count)
            _times.Add(t);

        // A frame is listed only once every slab of it is there.
        ranks?.Plain.Any(false);
        if (ranks?.Rank > 0)
            return;
        if (ranks is not null)
            VtkFile.WriteSlabs(Path.Combine(folder, FrameName(frame)), _grid, _names, rank => FrameName(frame, rank));
        using var index = new VtkFile(_path, "Collection");
        index.Open("Collection");
        foreach ((int k, double time) in _times.Index())
            index.Leaf("DataSet", ("timestep", XmlConvert.ToString(time)), ("file", FrameName(k)));
        index.Commit();
    }

    private static bool IsPlain(string name) =>
        name.Index()
            .All(c =>
                !char.IsControl(c.Item)
                && (
                    XmlConvert.IsXmlChar(c.Item)
                    || char.IsSurrogatePair(name, char.IsLowSurrogate(c.Item) ? Math.Max(c.Index - 1, 0) : c.Index)
                )
            );

    private string FrameName(int frame, int? rank = null) =>
        Invariant(
            $"{Path.GetFileNameWithoutExtension(_path)}_{frame:00000}{rank:_0}.{(_grid.Ranks is null || rank is not null ? "vtr" : "pvtr")}"
        );

    private List<double> ReadTimes()
    {
        string foreign =
            $"{_path} is not a series that VtkSeries wrote under that name; give another path, or start a new series.";
        try
        {
            using FileStream stream = File.OpenRead(_path);
            using var reader = XmlReader.Create(stream);
            XElement[] frames =
            [
                .. (XElement.Load(reader).Element("Collection") ?? throw new InvalidDataException(foreign)).Elements(),
            ];
            return frames.Index().All(frame => (string?)frame.Item.Attribute("file") == FrameName(frame.Index))
                ? [.. frames.Select(frame => (double?)frame.Attribute("timestep") ?? throw new InvalidDataException(foreign))]
                : throw new InvalidDataException(foreign);
        }
        catch (Exception failure) when (failure is XmlException or FormatException)
        {
            throw new InvalidDataException(foreign, failure);
        }
    }
}
