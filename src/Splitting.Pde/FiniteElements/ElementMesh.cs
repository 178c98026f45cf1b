using Splitting.LinearAlgebra;

namespace Splitting.Pde.FiniteElements;

/// <summary>The nodes and elements of a line, and the unknown that each node stands for.</summary>
/// <remarks>
/// The nodes are the points and any end that is not one. At such an end a species either has Dirichlet data, or takes the value
/// of the nearest point, so that the species at one end can differ in their conditions.
/// </remarks>
internal sealed class ElementMesh
{
    private readonly int _points;

    public ElementMesh(ElementSetup setup)
    {
        (Setup, _points) = (setup, setup.Grid.PointCount);
        Axis axis = setup.Axis;
        FirstPoint = !axis.IsPeriodic && axis.Gaps[0] != 0 ? 1 : 0;
        Elements = FirstPoint + _points - (axis.Gaps[^1] != 0 ? 0 : 1);
        Geometry = new double[2 * Elements];
        for (int e = 0; e < Elements; e++)
            (Geometry[e], Geometry[Elements + e]) = (
                e < FirstPoint ? axis.From : axis[e - FirstPoint],
                axis.Gaps[e + 1 - FirstPoint]
            );
    }

    public ElementSetup Setup { get; }

    public int Dimension => Setup.Species * _points;

    /// <summary>Element e lies between nodes e and e + 1.</summary>
    public int Elements { get; }

    /// <summary>The node at the first point.</summary>
    public int FirstPoint { get; }

    /// <summary>The lower end of each element, and then the length of each.</summary>
    public double[] Geometry { get; }

    /// <summary>The species, node and condition of each end.</summary>
    public IEnumerable<(int Species, int Node, Boundary Boundary, GridPoint Position)> Ends =>
        Setup.Ends.Select(
            (end, k) => (k / 2, k % 2 * Elements, end, new GridPoint(k % 2 == 0 ? Setup.Axis.From : Setup.Axis.To, 0, 0))
        );

    /// <summary>The component that gives a species' value at a node; −1 where Dirichlet data do.</summary>
    public int Unknown(int species, int node)
    {
        int point = node - FirstPoint;
        if (Setup.Axis.IsPeriodic || (uint)point < _points)
            return species * _points + point % _points;
        return Setup.Ends[2 * species + (point < 0 ? 0 : 1)].IsDirichlet
            ? -1
            : species * _points + Math.Clamp(point, 0, _points - 1);
    }

    /// <summary>An element with Dirichlet data is always lumped, so that the data's time derivative is not needed.</summary>
    public SparseRows Mass() => SparseRows.Of(Dimension, MassEntries());

    /// <summary>One over each row sum of the mass.</summary>
    public double[] InverseVolumes()
    {
        var volumes = new double[Dimension];
        foreach ((int row, _, double value) in MassEntries())
            volumes[row] += value;
        return Array.ConvertAll(volumes, volume => 1 / volume);
    }

    private IEnumerable<(int Row, int Column, double Value)> MassEntries()
    {
        for (int s = 0; s < Setup.Species; s++)
        {
            for (int e = 0; e < Elements; e++)
            {
                (int left, int right, double length) = (Unknown(s, e), Unknown(s, e + 1), Geometry[Elements + e]);
                if (left < 0 || right < 0)
                {
                    yield return (Math.Max(left, right), Math.Max(left, right), length / 2);
                    continue;
                }

                yield return (left, left, length / 3);
                yield return (right, right, length / 3);
                yield return (left, right, length / 6);
                yield return (right, left, length / 6);
            }
        }
    }
}
