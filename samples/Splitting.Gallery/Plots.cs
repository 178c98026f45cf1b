using ScottPlot;
using ScottPlot.TickGenerators;

namespace Splitting.Gallery;

/// <summary>The look that the gallery's plots share.</summary>
internal static class Plots
{
    public static Plot Create(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        return plot;
    }

    /// <summary>Draws curves on logarithmic axes. Points that have no logarithm are left out.</summary>
    public static Plot LogLog(
        string title,
        string xLabel,
        string yLabel,
        IEnumerable<(string Name, IEnumerable<(double X, double Y)> Points)> curves
    )
    {
        Plot plot = Create(title, xLabel, yLabel);
        foreach ((string name, IEnumerable<(double X, double Y)> points) in curves)
        {
            Coordinates[] logs = [.. points.Select(p => new Coordinates(Math.Log10(p.X), Math.Log10(p.Y))).Where(p => p.AreReal)];
            plot.Add.Scatter(logs).LegendText = name;
        }

        LabelAsPowersOfTen(plot.Axes.Bottom);
        LabelAsPowersOfTen(plot.Axes.Left);
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    public static Plot Lines(
        string title,
        string xLabel,
        string yLabel,
        IEnumerable<(string Name, double[] X, double[] Y)> curves
    )
    {
        Plot plot = Create(title, xLabel, yLabel);
        foreach ((string name, double[] x, double[] y) in curves)
            plot.Add.ScatterLine(x, y).LegendText = name;
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    /// <summary>One species over space and time, from a solution with evenly spaced outputs on a line.</summary>
    public static Plot SpaceTime(string title, string label, Pde.CartesianGrid grid, Solution solution, int species)
    {
        var image = new double[solution.Times.Length, grid.PointCount];
        for (int frame = 0; frame < solution.Times.Length; frame++)
        {
            for (int i = 0; i < grid.PointCount; i++)
                image[frame, i] = solution[frame][species * grid.PointCount + i];
        }

        Plot plot = Create(title, "x", "t");
        ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(image);
        map.Rectangle = new CoordinateRect(
            grid.PointAt(0).X,
            grid.PointAt(grid.PointCount - 1).X,
            solution.Times[0],
            solution.Times[^1]
        );
        (map.FlipVertically, map.Smooth) = (true, true);
        plot.Add.ColorBar(map).Label = label;
        plot.Axes.Margins(0, 0);
        return plot;
    }

    /// <summary>Evenly spaced times from 0 to <paramref name="end"/>.</summary>
    public static double[] Frames(double end, int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(i => end * i / intervals)];

    /// <summary>Labels an axis whose data are base-10 logarithms.</summary>
    public static void LabelAsPowersOfTen(IAxis axis) =>
        axis.TickGenerator = new NumericAutomatic
        {
            IntegerTicksOnly = true,
            MinorTickGenerator = new LogMinorTickGenerator(),
            LabelFormatter = exponent => $"1e{exponent:0}",
        };
}
