using ScottPlot;

namespace Splitting.Gallery;

/// <summary>Draws the edges of regions in the complex plane.</summary>
internal static class Outlines
{
    /// <summary>Each region is where its values are at most 1. Dots mark its inside, and a line its edge.</summary>
    public static Plot Draw(string title, IEnumerable<(string Name, StabilityRegion Grid, Func<int, int, double> Value)> regions)
    {
        Plot plot = Plots.Create($"{title} where dotted", "Re z", "Im z");
        foreach ((int index, (string name, StabilityRegion grid, Func<int, int, double> value)) in regions.Index())
        {
            Color color = plot.Add.Palette.GetColor(index);
            List<Coordinates> inside = [];
            for (int row = 0; row < grid.Imaginary.Length - 1; row++)
            {
                for (int column = 0; column < grid.Real.Length - 1; column++)
                {
                    (int, int)[] corners = [(row, column), (row, column + 1), (row + 1, column + 1), (row + 1, column)];
                    Coordinates[] crossings =
                    [
                        .. corners.Zip([.. corners[1..], corners[0]], Crossing).Where(point => point.AreReal),
                    ];
                    foreach (Coordinates[] ends in crossings.Chunk(2))
                        plot.Add.Line(ends[0], ends[1]).LineStyle = new() { Color = color, Width = 2 };
                    if (row % 4 == index / 2 % 4 && column % 2 == index % 2 && Height((row, column)) <= 0)
                        inside.Add(At((row, column)));
                }
            }

            plot.Add.Markers(inside.ToArray(), MarkerShape.FilledCircle, size: 4, color);
            plot.Legend.ManualItems.Add(
                new()
                {
                    LabelText = name,
                    LineColor = color,
                    LineWidth = 3,
                }
            );
            plot.Axes.SetLimits(grid.Real[0], grid.Real[^1], grid.Imaginary[0], grid.Imaginary[^1]);

            Coordinates At((int Row, int Column) corner) => new(grid.Real[corner.Column], grid.Imaginary[corner.Row]);

            // Logarithms are nearer to linear between samples. A step that failed counts as far outside.
            double Height((int Row, int Column) corner) =>
                double.MinNumber(Math.Log(value(corner.Row, corner.Column) + 1e-9) - 1e-8, 20);

            Coordinates Crossing((int, int) a, (int, int) b)
            {
                double share = Height(a) <= 0 == Height(b) <= 0 ? double.NaN : Height(a) / (Height(a) - Height(b));
                return new(double.Lerp(At(a).X, At(b).X, share), double.Lerp(At(a).Y, At(b).Y, share));
            }
        }

        plot.ShowLegend(Edge.Right);
        return plot;
    }
}
