using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace Splitting.Gallery;

/// <summary>The look that the gallery's plots share.</summary>
internal static class Plots
{
    private const float TextSize = 14;

    public static Plot Create(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(title);
        plot.XLabel(xLabel);
        plot.YLabel(yLabel);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = TextSize;
        plot.Legend.FontSize = TextSize;
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { MinimumTickSpacing = 50 };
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
            Scatter curve = plot.Add.Scatter(logs);
            (curve.LegendText, curve.LineWidth, curve.MarkerSize) = (name, 2, 6);
        }

        LabelAsPowersOfTen(plot, plot.Axes.Bottom);
        LabelAsPowersOfTen(plot, plot.Axes.Left);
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
        {
            Scatter line = plot.Add.ScatterLine(x, y);
            (line.LegendText, line.LineWidth) = (name, 2);
        }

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

        double[] x = grid.Axes[0].Points;
        Plot plot = Create(title, "x", "t");
        AddMap(plot, image, new(x[0], x[^1], solution.Times[0], solution.Times[^1]), label);
        return plot;
    }

    /// <summary>A field over an even grid of two axes, whose lengths are in <paramref name="unit"/>.</summary>
    public static Plot Field(
        string title,
        string label,
        string unit,
        Pde.CartesianGrid grid,
        IEnumerable<double> field,
        IColormap colors,
        ScottPlot.Range? range = null
    )
    {
        (double[] x, double[] y) = (grid.Axes[0].Points, grid.Axes[1].Points);
        var image = new double[y.Length, x.Length];
        foreach ((int i, double value) in field.Index())
            image[i / x.Length, i % x.Length] = value;

        Plot plot = Create(title, $"x ({unit})", $"y ({unit})");
        Heatmap map = AddMap(plot, image, new(x[0], x[^1], y[0], y[^1]), label);
        (map.Colormap, map.ManualRange) = (colors, range);
        return plot;
    }

    /// <summary>Evenly spaced times from 0 to <paramref name="end"/>.</summary>
    public static double[] Frames(double end, int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(i => end * i / intervals)];

    /// <summary>Labels an axis whose data, already in the plot, are base-10 logarithms.</summary>
    public static void LabelAsPowersOfTen(Plot plot, IAxis axis)
    {
        plot.Axes.AutoScale();

        // A short axis may hold one power of ten or none, so it needs labels between them.
        int[] labelled = axis.Range.Span switch
        {
            < 0.8 => [1, 2, 3, 4, 5, 6, 7, 8, 9],
            < 2.5 => [1, 2, 5],
            _ => [1],
        };
        var ticks = new NumericManual();
        for (int exponent = (int)Math.Floor(axis.Min); exponent <= axis.Max; exponent++)
        {
            for (int digit = 1; digit <= 9; digit++)
            {
                if (labelled.Contains(digit))
                    ticks.AddMajor(exponent + Math.Log10(digit), $"{digit}e{exponent}");
                else
                    ticks.AddMinor(exponent + Math.Log10(digit));
            }
        }

        axis.TickGenerator = ticks;
    }

    private static Heatmap AddMap(Plot plot, double[,] image, CoordinateRect extent, string label)
    {
        Heatmap map = plot.Add.Heatmap(image);
        (map.Rectangle, map.FlipVertically, map.Smooth) = (extent, true, true);
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(map);
        (bar.Label, bar.Axis.TickLabelStyle.FontSize) = (label, TextSize);
        plot.Axes.SetLimits(extent);
        return map;
    }
}
