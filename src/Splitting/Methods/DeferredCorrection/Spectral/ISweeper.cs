namespace Splitting.Methods;

/// <summary>Improves the values at the nodes, and keeps their slopes up to date.</summary>
internal interface ISweeper
{
    /// <summary>Makes the sweep of this number, counted from 0 in each step.</summary>
    /// <returns>How far it moved a node at most, in the inner tolerance; NaN if it failed.</returns>
    double Sweep(int number);
}
