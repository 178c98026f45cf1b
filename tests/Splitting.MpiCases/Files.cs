using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Xml.Linq;

namespace Splitting.MpiCases;

internal static class Files
{
    private static readonly Axis[] Axes = [Axis.Uniform(0, 1, 3), Axis.Periodic(0, 1, 8)];

    public static void Check(MpiWorld world, string folder)
    {
        CartesianGrid slab = world.Slab(Axes);
        new VtkSeries(Path.Combine(folder, "run.pvd"), slab, "u").Write(0, slab.CreateState(p => p.X + 10 * p.Y));
        if (world.Rank == 0 && world.Size > 1)
        {
            double[] whole = new CartesianGrid(Axes).CreateState(p => p.X + 10 * p.Y);
            int reached = 0;
            foreach (XElement piece in XElement.Load(Path.Combine(folder, "run_00000.pvtr")).Descendants("Piece"))
            {
                int[] extent = [.. piece.Attribute("Extent").Value.Split(' ').Select(int.Parse)];
                string data = XElement
                    .Load(Path.Combine(folder, piece.Attribute("Source").Value))
                    .Descendants("PointData")
                    .Single()
                    .Value;
                MemoryMarshal
                    .Cast<byte, double>(Convert.FromBase64String(data).AsSpan(8))
                    .ToArray()
                    .Should()
                    .Equal(whole[(3 * reached)..(3 * extent[3] + 3)]);
                extent[2].Should().Be(reached);
                reached = extent[3];
            }

            reached.Should().Be(7);
        }

        Resume(world, Path.Combine(folder, "saved"));
        Resume(world, Path.Combine(folder, "saved"));
    }

    /// <summary>Goes on from any checkpoint to t = 0.5, and compares that with a run that was never saved.</summary>
    public static void Resume(MpiWorld world, string folder, double diesAt = double.NaN, double allowed = 0)
    {
        CartesianGrid slab = world.Slab(Axes);
        var problem = new SplitProblem(
            new Reaction(slab, Kinetics.Define(1, (_, y, rate) => rate[0] = 3 * y[0] * (1 - y[0]))),
            new Diffusion(slab, 0.1)
        );
        double[] start = slab.CreateState(p => 0.3 + 0.2 * double.SinPi(2 * p.Y));
        Integrator unbroken = new(problem, new Bdf(), start, 0),
            run = world.Load(folder, problem, new Bdf(), null) ?? new(problem, new Bdf(), start, 0);
        if (world.Rank == 0)
            Console.WriteLine($"from t = {run.Time}");
        foreach (double t in (double[])[0.1, 0.2, 0.3, 0.4, 0.5])
        {
            unbroken.AdvanceTo(t);
            if (t <= run.Time)
                continue;
            run.AdvanceTo(t);

            // By now the others have written their part of this checkpoint.
            if (t == diesAt && world.Rank == world.Size - 1)
            {
                Thread.Sleep(300);
                Process.GetCurrentProcess().Kill();
            }

            world.Save(run, folder);
        }

        run.State.ToArray().Should().Equal(unbroken.State.ToArray(), (a, b) => Math.Abs(a - b) <= allowed);
    }
}
