using Splitting.Kernels;
using Splitting.Persistence;
using static System.FormattableString;

namespace Splitting.Mpi;

/// <summary>Two sets of checkpoints, one file for each rank, and an index that says which set is complete.</summary>
internal sealed class CheckpointFolder
{
    private readonly string _folder;
    private readonly Ranks _ranks;

    public CheckpointFolder(string folder, Ranks ranks)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        (_folder, _ranks) = (folder, ranks);
    }

    private string Index => Path.Combine(_folder, "index");

    public void Save(Integrator integrator)
    {
        Directory.CreateDirectory(_folder);
        int set = ReadIndex() == 0 ? 1 : 0;
        integrator.Save(FileOf(set));

        // No rank goes on, to a save that would overwrite the other set, until the index has moved.
        _ranks.Plain.Any(false);
        if (_ranks.Rank == 0)
        {
            using var file = new AtomicFile(Index);
            Pass(file.Stream, isLoading: false, set);
            file.Commit();
        }

        _ranks.Plain.Any(false);
    }

    public Integrator? Load(SplitProblem problem, IMethod method, SolveOptions? options)
    {
        if (ReadIndex() is not (>= 0 and int set))
            return null;
        Integrator loaded = Integrator.Load(FileOf(set), problem, method, options);
        return _ranks.Plain.Max(loaded.Time) == _ranks.Plain.Min(loaded.Time)
            ? loaded
            : throw BlockStream.Damaged("the ranks' files are from different times");
    }

    private string FileOf(int set) => Path.Combine(_folder, Invariant($"{"ab"[set]}-{_ranks.Rank}.checkpoint"));

    /// <summary>The complete set, or −1. One rank reads it, since the others may see a shared folder late.</summary>
    private int ReadIndex()
    {
        int set = -1;
        if (_ranks.Rank == 0 && File.Exists(Index))
        {
            using FileStream stream = File.OpenRead(Index);
            set = Pass(stream, isLoading: true, 0);
        }

        return (int)_ranks.Plain.Max(set);
    }

    private int Pass(Stream stream, bool isLoading, int set)
    {
        var archive = new Archive(new BlockStream(stream, isLoading));
        archive.Expect("index", "the kind of file");
        archive.Expect(_ranks.Count, "the number of ranks");
        set = archive.Value(set, 0, 1);
        archive.Finish();
        return set;
    }
}
