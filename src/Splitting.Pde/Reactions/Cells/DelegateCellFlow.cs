using Splitting.Operators;
using Splitting.Persistence;
using Splitting.SubSolvers;

namespace Splitting.Pde.Cells;

/// <summary>The flow of a reaction that cannot be traced: a general sub-solver, on one cell after another.</summary>
internal sealed class DelegateCellFlow : IFlowSolver, ISplitOperator, IRemembering
{
    private readonly CellRates _rates;
    private readonly SolverContext _whole,
        _one;
    private readonly IFlowSolver _flow;
    private readonly double[] _sizes,
        _y,
        _source;
    private int _cell;

    public DelegateCellFlow(CellRates rates, int species, SubSolver choice, SolverContext context)
    {
        (_rates, Dimension, _whole) = (rates, species, context);
        (_sizes, _y, _source) = (new double[context.Dimension / species], new double[species], new double[species]);
        _one = new SolverContext(context.Run, context.Tolerances.ForSubset(species), context.TermIndex, context.Counters);
        _flow = choice.CreateFlowSolver(new RunTerm(this, _one));
        context.Run.Memory?.Add("cells", this);
    }

    public int Dimension { get; }

    public static void Evaluate(CellRates rates, int cells, double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        int species = y.Length / cells;
        Span<double> scratch = species <= 1024 ? stackalloc double[2 * species] : new double[2 * species];
        Span<double> values = scratch[..species],
            slopes = scratch[species..];
        for (int cell = 0; cell < cells; cell++)
        {
            for (int s = 0; s < species; s++)
                (values[s], slopes[s]) = (y[s * cells + cell], 0);
            rates(t, cell, values, slopes);
            for (int s = 0; s < species; s++)
                dydt[s * cells + cell] = slopes[s];
        }
    }

    void ISplitOperator.Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        dydt.Clear();
        _rates(t, _cell, y, dydt);
    }

    public bool TryAdvance(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        // Cells do not wait on each other, so the run's pace is that of the slowest and not of their sum.
        long before = _whole.Run.Work,
            most = before;
        for (_cell = 0; _cell < _sizes.Length; _cell++)
        {
            _whole.Run.Work = before;
            if (!TryAdvanceCell(t, h, y, source))
            {
                int species = _whole.Run.Failure.Component;
                _whole.Run.Failure = _whole.Run.Failure with
                {
                    Component = (species < 0 ? Dimension : species) * _sizes.Length + _cell,
                };
                return false;
            }

            most = Math.Max(most, _whole.Run.Work);
        }

        _whole.Run.Work = most;
        return true;
    }

    public void Reset() => Array.Clear(_sizes);

    public void Persist(Archive archive) => archive.Values(_sizes);

    private bool TryAdvanceCell(double t, double h, Span<double> y, ReadOnlySpan<double> source)
    {
        int cells = _sizes.Length;
        for (int s = 0; s < _y.Length; s++)
            (_y[s], _source[s]) = (y[s * cells + _cell], source.IsEmpty ? 0 : source[s * cells + _cell]);
        _one.Tolerances.Pick(_whole.Tolerances, _cell, cells);
        _flow.Reset();
        var adaptive = _flow as AdaptiveFlow;
        adaptive?.StepHint = _sizes[_cell];
        bool advanced = _flow.TryAdvance(t, h, _y, source.IsEmpty ? [] : _source);
        _sizes[_cell] = adaptive?.StepHint ?? 0;
        for (int s = 0; s < _y.Length; s++)
            y[s * cells + _cell] = _y[s];
        return advanced;
    }
}
