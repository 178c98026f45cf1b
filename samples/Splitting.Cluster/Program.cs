using System.Diagnostics;
using Splitting;
using Splitting.Cluster;
using Splitting.Mpi;
using Splitting.Pde;
using static Splitting.Problems.BelousovZhabotinsky;

if (Settings.Parse(args) is not { } settings)
{
    Console.Error.WriteLine(Settings.Usage);
    return args is ["--help"] ? 0 : 2;
}

using MpiWorld? world = StartOrExplain();
if (world is null)
    return 1;

int planes = settings.Planes ?? Math.Max(settings.Points, world.Size);
CartesianGrid grid = world.Slab(Side(settings.Points), Side(settings.Points), Side(planes));
SplitProblem problem = On(grid);
var options = new SolveOptions { RelativeTolerance = 1e-5, AbsoluteTolerance = 1e-8 };
if (settings.Threads is { } threads)
    options = options with { MaxThreads = threads };

Integrator run = (settings.Checkpoints is null ? null : world.Load(settings.Checkpoints, problem, new Bdf(), options))
    ?? new Integrator(problem, new Bdf(), Excited(grid, FromSpot), t0: 0, options);
VtkSeries? series = settings.Vtk is null ? null : VtkSeries.Continue(settings.Vtk, run.Time, grid, "a", "b", "c");
Say($"{settings.Points} × {settings.Points} × {planes} points on {world.Size} ranks, from t = {run.Time}");

(Stopwatch clock, MpiTraffic before, long stepsBefore) = (Stopwatch.StartNew(), world.Traffic, Steps());
foreach (double t in Enumerable.Range(1, 10).Select(k => settings.End * k / 10).Where(t => t > run.Time))
{
    run.AdvanceTo(t);
    series?.Write(t, run.State);
    if (settings.Checkpoints is not null)
        world.Save(run, settings.Checkpoints);
}

(double steps, MpiTraffic after) = (Math.Max(Steps() - stepsBefore, 1), world.Traffic);
Say(
    $"{steps} steps in {clock.Elapsed.TotalSeconds:0.000} s; at most {world.Max(Process.GetCurrentProcess().PeakWorkingSet64) / 1e6:0} MB on a rank"
);
Say(
    $"for each step rank 0 sent {(after.Messages - before.Messages) / steps:0.0} halos, joined {(after.Collectives - before.Collectives) / steps:0.0} collectives and gave {(after.Bytes - before.Bytes) / steps:0} bytes"
);
Say($"mean {Mean(0):G15} {Mean(1):G15} {Mean(2):G15}");
return 0;

static double FromSpot(GridPoint p) =>
    Math.Pow((p.X - 0.03) / 0.04, 2) + Math.Pow((p.Y - 0.05) / 0.03, 2) + Math.Pow((p.Z - 0.04) / 0.035, 2);

long Steps() => run.Statistics.AcceptedSteps + run.Statistics.RejectedSteps;

double Mean(int species) =>
    world.Sum(System.Numerics.Tensors.TensorPrimitives.Sum(grid.Species(run.State, species))) / world.Sum(grid.PointCount);

void Say(string line)
{
    if (world.Rank == 0)
        Console.WriteLine(line);
}

static MpiWorld? StartOrExplain()
{
    try
    {
        return MpiWorld.Start();
    }
    catch (InvalidOperationException failure)
    {
        Console.Error.WriteLine(failure.Message);
        return null;
    }
}
