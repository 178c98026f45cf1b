using Splitting.Methods;

namespace Splitting;

/// <summary>A splitting from your own coefficients. It is immutable.</summary>
/// <remarks>A stiff term belongs in the last flow of the step, and must have no negative coefficient.</remarks>
public sealed class SplittingTable : IMethod
{
    private const double Slack = 1e-12;

    private readonly int _order;
    private readonly (double Weight, double[][] Stages)[] _branches;

    /// <summary>A sequence of stages. In each, every term advances in turn by its fraction of the step.</summary>
    /// <param name="order">The scheme's order, which step control and extrapolation take on trust.</param>
    /// <param name="stages">
    /// A row for each stage and a column for each term. Each column sums to 1. Strang is <c>[0.5, 1], [0.5, 0]</c>.
    /// </param>
    public SplittingTable(int order, params double[][] stages)
        : this(order, [(1, Checked(stages))]) { }

    private SplittingTable(int order, (double, double[][])[] branches)
    {
        Errors.RequireAtLeast(order, 1, nameof(order));
        (_order, _branches) = (order, branches);
    }

    private int TermCount => _branches[0].Stages[0].Length;

    /// <summary>The weighted mean of several tables' steps, each from the same start. The weights sum to 1.</summary>
    public static SplittingTable Average(int order, params (double Weight, SplittingTable Table)[] tables)
    {
        ArgumentNullException.ThrowIfNull(tables);
        double sum = tables.Sum(entry => entry.Weight);
        if (!(Math.Abs(sum - 1) <= Slack))
            throw Errors.Argument(nameof(tables), $"The weights of tables sum to {sum}; make them sum to 1.");
        if (tables.Any(entry => entry.Table is null || entry.Table.TermCount != tables[0].Table.TermCount))
            throw Errors.Argument(
                nameof(tables),
                $"tables holds null, or tables for different numbers of terms; give tables of one width."
            );
        return new(
            order,
            [.. tables.SelectMany(entry => entry.Table._branches.Select(branch => (entry.Weight * branch.Weight, branch.Stages)))]
        );
    }

    /// <inheritdoc/>
    public Stepper CreateStepper(StepperContext context)
    {
        ArgumentNullException.ThrowIfNull(context);
        if (context.Terms.Count != TermCount)
            throw Errors.Argument(
                "method",
                $"The table has {TermCount} columns for {context.Terms.Count} terms; give one column for each term."
            );
        return new SplittingStepper(
            context,
            nameof(SplittingTable),
            _order,
            [.. _branches.Select(branch => (branch.Weight, branch.Stages.SelectMany(row => row.Index())))]
        );
    }

    private static double[][] Checked(double[][] stages)
    {
        ArgumentNullException.ThrowIfNull(stages);
        if (stages.Length == 0 || stages.Any(row => row is null || row.Length == 0 || row.Length != stages[0].Length))
            throw Errors.Argument(
                nameof(stages),
                $"stages is empty or ragged; give rows that each have one fraction for each term."
            );
        for (int term = 0; term < stages[0].Length; term++)
        {
            double sum = stages.Sum(row => row[term]);
            if (!(Math.Abs(sum - 1) <= Slack))
                throw Errors.Argument(
                    nameof(stages),
                    $"Column {term} of stages sums to {sum}; make it sum to 1, to at least 12 digits."
                );
        }

        return [.. stages.Select(row => row.ToArray())];
    }
}
