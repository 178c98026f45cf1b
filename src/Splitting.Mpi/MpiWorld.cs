using Splitting.Pde;

namespace Splitting.Mpi;

/// <summary>
/// The processes that share a problem. Every one of them must make the same calls in the same order, one at a time: on this, on its
/// slabs' terms and on their runs.
/// </summary>
public sealed class MpiWorld : IDisposable
{
    private readonly MpiLibrary _mpi;
    private readonly bool _finalizes;
    private bool _isDisposed;

    private MpiWorld(MpiLibrary mpi, nint communicator, bool finalizes)
    {
        (_mpi, Ranks, _finalizes) = (mpi, new MpiRanks(mpi, communicator), finalizes);
        AppDomain.CurrentDomain.UnhandledException += AbortAll;
    }

    /// <summary>This process's number, from 0.</summary>
    public int Rank => Ranks.Rank;

    /// <summary>The number of processes.</summary>
    public int Size => Ranks.Count;

    /// <summary>What this rank has sent so far.</summary>
    public MpiTraffic Traffic => Ranks.Traffic;

    internal MpiRanks Ranks { get; }

    /// <summary>All the processes of the job, or this one alone if no launcher started it. It starts MPI unless that is running.</summary>
    /// <exception cref="InvalidOperationException">There is no MPI library, or none that suits the launcher.</exception>
    public static MpiWorld Start()
    {
        Launcher launcher = Launcher.Detect();
        var mpi = new MpiLibrary(launcher);
        if (mpi.IsFinalized)
            throw new InvalidOperationException(
                "MPI has been shut down and cannot start again; keep one MpiWorld for the whole program."
            );
        bool starts = !mpi.IsInitialized;
        if (starts)
            mpi.Initialize();
        if (launcher.Size > 1 && mpi.Size(mpi.World) == 1)
        {
            throw new InvalidOperationException(
                $"The launcher started {launcher.Size} processes, but {mpi.Name} sees one, so the two do not match. Use that library's own mpiexec, or install {launcher.Package} and leave {Launcher.LibraryVariable} unset."
            );
        }

        return new(mpi, mpi.World, finalizes: starts);
    }

    /// <summary>The processes of a host code's communicator, which is duplicated. The host starts and finishes MPI.</summary>
    /// <param name="communicator">The <c>MPI_Comm</c>, whether that is an integer or a pointer.</param>
    /// <exception cref="InvalidOperationException">The library that was found is not running.</exception>
    public static MpiWorld Attach(nint communicator)
    {
        var mpi = new MpiLibrary(Launcher.Detect());
        if (communicator == 0)
            throw Errors.Argument(nameof(communicator), $"communicator is 0; give an MPI_Comm.");
        return mpi.IsInitialized && !mpi.IsFinalized
            ? new(mpi, communicator, finalizes: false)
            : throw new InvalidOperationException(
                $"{mpi.Name} is not running; call MPI_Init first, or set {Launcher.LibraryVariable} to the library that the host uses."
            );
    }

    /// <summary>
    /// This rank's part of the grid on these axes, which is cut along the last into slabs that differ by at most one plane. Terms and
    /// states on it are this rank's parts, and a problem with such a term runs on all ranks.
    /// </summary>
    public CartesianGrid Slab(params Axis[] axes)
    {
        ArgumentNullException.ThrowIfNull(axes);
        if (axes is not [.., { } last])
            return new CartesianGrid(axes);
        if (last.Cut is not null || last.PointCount < Size)
            throw Errors.Argument(
                nameof(axes),
                $"The last of axes has {last.PointCount} points for {Size} ranks; give a whole axis with at least one for each."
            );
        return new CartesianGrid([.. axes[..^1], Size == 1 ? last : last.CutAmong(Ranks)]);
    }

    /// <summary>
    /// For a host code with its own decomposition: the problem whose state is all the ranks' states together. Its norms and decisions
    /// are agreed, and every rank calls its terms equally often, so those may exchange messages.
    /// </summary>
    public SplitProblem Distribute(SplitProblem local)
    {
        ArgumentNullException.ThrowIfNull(local);
        return new(local.Terms) { Ranks = Size == 1 ? null : Ranks };
    }

    /// <summary>The sum of the ranks' values, with the same bits on all.</summary>
    public double Sum(double value) => Ranks.Plain.Sum(value);

    /// <summary>The greatest of the ranks' values, or NaN if any is.</summary>
    public double Max(double value) => Ranks.Plain.Max(value);

    /// <summary>One species' values on the whole grid, from each rank's slab of them. Rank 0 gets them, and the others an empty array.</summary>
    public double[] Gather(ReadOnlySpan<double> field)
    {
        var lengths = new double[Size];
        Ranks.AllGather([field.Length], lengths);
        if (lengths.Sum() > Array.MaxLength)
            throw Errors.Argument(
                nameof(field),
                $"field has {lengths.Sum()} values in all, more than an array holds; write a VtkSeries instead."
            );
        double[] values = GC.AllocateArray<double>(Rank == 0 ? (int)lengths.Sum() : field.Length, pinned: true);
        field.CopyTo(values);
        for (int rank = 1, at = (int)lengths[0]; rank < Size; at += (int)lengths[rank++])
        {
            Ranks.BeginShift(
                values,
                Rank == rank ? 0 : -1,
                Rank == 0 ? new(values, at, (int)lengths[rank]) : default,
                Rank == 0 ? rank : -1
            );
            Ranks.EndShifts();
        }

        return Rank == 0 ? values : [];
    }

    /// <summary>
    /// Writes each rank's checkpoint into a folder that all share. The last one stays until every rank has written the new one.
    /// </summary>
    public void Save(Integrator integrator, string folder)
    {
        ArgumentNullException.ThrowIfNull(integrator);
        new CheckpointFolder(folder, Ranks).Save(integrator);
    }

    /// <summary>The run from the last complete checkpoint in the folder; null if there is none.</summary>
    /// <inheritdoc cref="Integrator.Load(Stream, SplitProblem, IMethod, SolveOptions?)" path="/exception"/>
    public Integrator? Load(string folder, SplitProblem problem, IMethod method, SolveOptions? options) =>
        new CheckpointFolder(folder, Ranks).Load(problem, method, options);

    /// <summary>Leaves the job, and shuts MPI down if <see cref="Start"/> started it.</summary>
    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        Ranks.Leave();
        AppDomain.CurrentDomain.UnhandledException -= AbortAll;
        if (_finalizes)
            _mpi.Finish();
    }

    private void AbortAll(object sender, UnhandledExceptionEventArgs unhandled) => Ranks.Abort($"{unhandled.ExceptionObject}");
}
