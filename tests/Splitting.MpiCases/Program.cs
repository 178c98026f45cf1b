using Splitting.MpiCases;

// The tests start this under mpiexec. A claim that fails on any rank ends the job with its message.
using MpiWorld world = MpiWorld.Start();
switch (args)
{
    case ["agree", string folder]:
        SerialAgreement.Check(world);
        Decisions.Check(world);
        Files.Check(world, folder);
        Manual.Check(world, folder);
        break;
    case ["decide", string folder]:
        Decisions.Check(world);
        Files.Check(world, folder);
        break;
    case ["diffusions"]:
        SerialAgreement.CheckTwoDiffusions(world);
        break;
    case ["resume", string folder]:
        Files.Resume(world, folder);
        break;
    case ["stored", string folder]:
        // It may come from another kind of processor, which rounds differently.
        Files.Resume(world, folder, allowed: 1e-6);
        break;
    case ["die", string folder]:
        Files.Resume(world, folder, diesAt: 0.3);
        break;
    default:
        Faults.Cause(world, args[0]);
        break;
}

world.Sum(0);
if (world.Rank == 0)
    Console.WriteLine($"passed on {world.Size}");
