using System.Globalization;

namespace Splitting.Mpi;

/// <summary>What the environment says of the program that started this process.</summary>
/// <param name="Size">The number of processes that it started; null if there is no launcher.</param>
/// <param name="Libraries">The libraries that may suit it, best first.</param>
/// <param name="Package">What to install for it.</param>
internal sealed record Launcher(int? Size, string[] Libraries, string Package)
{
    public const string LibraryVariable = "SPLITTING_MPI_LIBRARY";

    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"];
    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];

    public static Launcher Detect()
    {
        Launcher found =
            Number("OMPI_COMM_WORLD_SIZE") is { } open ? new(open, OpenMpi, "Open MPI (on Debian: apt install openmpi-bin)")
            : Number("PMI_SIZE") is { } hydra ? new(hydra, Mpich, "MPICH (on Debian: apt install mpich)")
            : new(Number("SLURM_STEP_NUM_TASKS"), [.. Mpich, .. OpenMpi], "MPICH or Open MPI (on Debian: apt install mpich)");
        return Environment.GetEnvironmentVariable(LibraryVariable) is { Length: > 0 } given
            ? found with
            {
                Libraries = [given],
            }
            : found;
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int value) ? value : null;
}
