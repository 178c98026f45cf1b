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

    /// <summary>Labels an axis whose data are base-10 logarithms.</summary>
    public static void LabelAsPowersOfTen(IAxis axis) => axis.TickGenerator = new NumericAutomatic
    {
        IntegerTicksOnly = true,
        MinorTickGenerator = new LogMinorTickGenerator(),
        LabelFormatter = exponent => $"1e{exponent:0}",
    };
}
