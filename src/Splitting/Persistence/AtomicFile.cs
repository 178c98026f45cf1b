namespace Splitting.Persistence;

/// <summary>A file that is written beside its path and then renamed, so the path holds the old file or the whole new one.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly FileInfo _target;
    private readonly FileStream _stream;

    public AtomicFile(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        _target = new FileInfo(path);
        if (_target.LinkTarget is not null)
            _target = new FileInfo(_target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (_target.Directory is not { Exists: true } folder)
            throw new DirectoryNotFoundException($"path is {path}, whose folder does not exist; create it first.");
        if (Directory.Exists(_target.FullName))
            throw Errors.Argument(nameof(path), $"path is {path}, which is a folder; give the name of a file.");
        _stream = new(
            Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.tmp"),
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.None,
            1 << 16
        );
    }

    public Stream Stream => _stream;

    public void Commit()
    {
        if (_target.Exists && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(_stream.SafeFileHandle, _target.UnixFileMode);
        _stream.Flush(flushToDisk: true);
        _stream.Dispose();
        File.Move(_stream.Name, _target.FullName, overwrite: true);
    }

    /// <summary>Discards what has not been committed.</summary>
    public void Dispose()
    {
        try
        {
            _stream.Dispose();
        }
        finally
        {
            File.Delete(_stream.Name);
        }
    }
}
