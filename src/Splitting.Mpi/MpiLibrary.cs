using System.Runtime.InteropServices;

namespace Splitting.Mpi;

/// <summary>The few calls of MPI that are used, for either of its binary interfaces.</summary>
/// <remarks>A handle is an integer in MPICH's and a pointer in Open MPI's. Both are passed in 64 bits, of which MPICH reads the lower half.</remarks>
internal sealed unsafe class MpiLibrary
{
    private const int SerializedThreads = 2;
    private const int StatusWords = 8;

    private readonly nint _library;
    private readonly nint _double;
    private readonly delegate* unmanaged<double*, int, nint, int, int, nint, nint*, int> _send,
        _receive;
    private readonly delegate* unmanaged<double*, int, nint, double*, int, nint, nint, nint*, int> _allGather,
        _allToAll;
    private readonly delegate* unmanaged<nint*, int*, long*, int> _test;

    /// <exception cref="InvalidOperationException">There is none.</exception>
    public MpiLibrary(Launcher launcher)
    {
        Name = launcher.Libraries.FirstOrDefault(name => NativeLibrary.TryLoad(name, out _))
            ?? throw new InvalidOperationException(
                $"No MPI library was found as {string.Join(" or ", launcher.Libraries)}. Install {launcher.Package}, or set {Launcher.LibraryVariable} to its path."
            );
        _library = NativeLibrary.Load(Name);
        bool isOpen = NativeLibrary.TryGetExport(_library, "ompi_mpi_comm_world", out nint world);
        (World, _double) = isOpen ? (world, Export("ompi_mpi_double")) : (0x44000000, 0x4c00080b);
        _send = (delegate* unmanaged<double*, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        _receive = (delegate* unmanaged<double*, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        _allGather = (delegate* unmanaged<double*, int, nint, double*, int, nint, nint, nint*, int>)Export("MPI_Iallgather");
        _allToAll = (delegate* unmanaged<double*, int, nint, double*, int, nint, nint, nint*, int>)Export("MPI_Ialltoall");
        _test = (delegate* unmanaged<nint*, int*, long*, int>)Export("MPI_Test");
    }

    public string Name { get; }

    public nint World { get; }

    public bool IsInitialized => Flag("MPI_Initialized");

    public bool IsFinalized => Flag("MPI_Finalized");

    public void Initialize()
    {
        int provided;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Export("MPI_Init_thread"))(0, 0, SerializedThreads, &provided));
    }

    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    public void Abort(nint communicator) => ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(communicator, 1);

    public nint Duplicate(nint communicator)
    {
        nint copy = 0;
        Check(((delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup"))(communicator, &copy));
        return copy;
    }

    public void Free(nint communicator) => Check(((delegate* unmanaged<nint*, int>)Export("MPI_Comm_free"))(&communicator));

    public int Rank(nint communicator) => Number("MPI_Comm_rank", communicator);

    public int Size(nint communicator) => Number("MPI_Comm_size", communicator);

    /// <summary>Here and below the result is a request, and the memory must stay in place until it is done.</summary>
    public nint Send(double* values, int count, int rank, int tag, nint communicator)
    {
        nint request = 0;
        Check(_send(values, count, _double, rank, tag, communicator, &request));
        return request;
    }

    public nint Receive(double* values, int count, int rank, int tag, nint communicator)
    {
        nint request = 0;
        Check(_receive(values, count, _double, rank, tag, communicator, &request));
        return request;
    }

    public nint AllGather(double* own, int count, double* all, nint communicator)
    {
        nint request = 0;
        Check(_allGather(own, count, _double, all, count, _double, communicator, &request));
        return request;
    }

    public nint AllToAll(double* sent, int count, double* received, nint communicator)
    {
        nint request = 0;
        Check(_allToAll(sent, count, _double, received, count, _double, communicator, &request));
        return request;
    }

    /// <summary>A request that is done becomes the null request, which is always done.</summary>
    public bool IsDone(ref nint request)
    {
        long* status = stackalloc long[StatusWords];
        (nint own, int done) = (request, 0);
        Check(_test(&own, &done, status));
        request = own;
        return done != 0;
    }

    // By default MPI ends the job on an error, but a host code may have asked it not to.
    private static void Check(int code)
    {
        if (code != 0)
            throw new InvalidOperationException($"An MPI call failed with code {code}.");
    }

    private nint Export(string name) =>
        NativeLibrary.TryGetExport(_library, name, out nint address)
            ? address
            : throw new InvalidOperationException(
                $"{Name} has no {name}; set {Launcher.LibraryVariable} to a library of MPI 3 or later."
            );

    private bool Flag(string call)
    {
        int flag;
        Check(((delegate* unmanaged<int*, int>)Export(call))(&flag));
        return flag != 0;
    }

    private int Number(string call, nint communicator)
    {
        int number;
        Check(((delegate* unmanaged<nint, int*, int>)Export(call))(communicator, &number));
        return number;
    }
}
