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
    public static Plot LogLog(string title, string xLabel, string yLabel, IEnumerable<(string Name, IEnumerable<(double X, double Y)> Points)> curves)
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

    /// <summary>Labels an axis whose data are base-10 logarithms.</summary>
    public static void LabelAsPowersOfTen(IAxis axis) => axis.TickGenerator = new NumericAutomatic
    {
        IntegerTicksOnly = true,
        MinorTickGenerator = new LogMinorTickGenerator(),
        LabelFormatter = exponent => $"1e{exponent:0}",
    };
}
