using Splitting.Kernels;
using Splitting.LinearAlgebra;
using Splitting.Pde.Cells;
using Splitting.Pde.Tracing;

namespace Splitting.Pde;

/// <summary>
/// The same <see cref="Kinetics"/> in every cell of a species-major state. Each cell is integrated with its own step
/// size, many cells to a SIMD instruction. The term is immutable.
/// </summary>
public sealed class Reaction : IStructuredOperator
{
    // For the cells' own tolerance. In a splitting most flows are one step at any order, and the cheaper step wins.
    private const double FifthOrderPays = 2e-7;

    // The fifth-order method's large coefficients amplify rounding in the rates tenfold, which only the time of many cells is worth.
    private const int ManyCells = 256;

    private readonly Kinetics _kinetics;
    private readonly CartesianGrid? _grid;
    private readonly int _cells;

    // For each of the law's parameters, one value for all cells or one for each; null until it is set.
    private readonly double[]?[] _parameters;

    // Scratch that Evaluate borrows. A second caller at the same time makes its own.
    private CellKernel? _spare;
    private CellLaw? _law;

    /// <summary>A cell at each point of the grid.</summary>
    public Reaction(CartesianGrid grid, Kinetics kinetics)
        : this(grid ?? throw new ArgumentNullException(nameof(grid)), grid.PointCount, kinetics, parameters: null) { }

    /// <summary>Independent cells, for a host code's own mesh or a batch of ODEs.</summary>
    public Reaction(int cells, Kinetics kinetics)
        : this(grid: null, cells, kinetics, parameters: null) { }

    private Reaction(CartesianGrid? grid, int cells, Kinetics kinetics, double[]?[]? parameters)
    {
        Errors.RequireAtLeast(cells, 1, nameof(cells));
        ArgumentNullException.ThrowIfNull(kinetics);
        (_grid, _cells, _kinetics) = (grid, cells, kinetics);
        Dimension = CartesianGrid.StateLength(cells, kinetics.SpeciesCount, nameof(kinetics));
        _parameters = parameters ?? [.. Symbols.Select(InitialValues)];
    }

    /// <inheritdoc/>
    public int Dimension { get; }

    string IStructuredOperator.Name => nameof(Reaction);

    string? IStructuredOperator.Shape => _grid?.Shape;

    Ranks? IStructuredOperator.Ranks => _grid?.Ranks;

    OperatorTraits IStructuredOperator.Traits =>
        _kinetics.Graph is { DependsOnTime: false } ? OperatorTraits.Autonomous : OperatorTraits.None;

    /// <summary>Null if the kinetics are not traced.</summary>
    internal CellLaw? Law =>
        _kinetics.Graph is { } graph ? _law ??= new(graph, _kinetics.Kernels, graph.Bind(_parameters), _cells) : null;

    private Symbol[] Symbols => _kinetics.Graph?.Parameters ?? [];

    /// <summary>A copy in which a named parameter has one value in all cells. The law is not traced again.</summary>
    public Reaction WithParameter(string name, double value)
    {
        Errors.RequireFinite(value, nameof(value));
        return With(name, [value]);
    }

    /// <summary>
    /// A copy in which a named parameter has a value for each cell, such as a temperature. The values are copied.
    /// </summary>
    public Reaction WithParameter(string name, IEnumerable<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double[] copy = [.. values];
        Errors.RequireLength(copy.Length, _cells, nameof(values));
        Errors.RequireFinite(copy, nameof(values));
        return With(name, copy);
    }

    /// <summary>A copy in which a named parameter is a function of position on the grid.</summary>
    public Reaction WithParameter(string name, Func<GridPoint, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return _grid is null
            ? throw Errors.Argument(
                nameof(values),
                $"values is a function of position, but this Reaction has no grid; give a value for each cell."
            )
            : WithParameter(name, _grid.CreateState(values));
    }

    /// <inheritdoc/>
    public void Evaluate(double t, ReadOnlySpan<double> y, Span<double> dydt)
    {
        Errors.RequireStates(y, dydt, Dimension);
        if (_kinetics.Opaque is { } rates)
        {
            DelegateCellFlow.Evaluate(rates, _cells, t, y, dydt);
            return;
        }

        CellKernel kernel = Interlocked.Exchange(ref _spare, null) ?? Law!.Rates(Processor.Serial);
        kernel.RunAll([t], new(y, _cells), new(dydt, _cells));
        _spare = kernel;
    }

    RightHandSide IStructuredOperator.CreateEvaluator(SolverContext context) =>
        Law?.Rates(context.Processor) is { } kernel
            ? (t, y, dydt) => kernel.RunAll([t], new(y, _cells), new(dydt, _cells))
            : Evaluate;

    ILinearizedSolver? IStructuredOperator.CreateLinearizedSolver(Term term) =>
        Law is null ? null : new CellJacobian(Law, term.Context.Processor);

    IJacobianMatrix? IStructuredOperator.CreateJacobianMatrix(Term term) =>
        Law is null ? null : new CellMatrix(Law, term.Context.Processor);

    IFlowSolver? IStructuredOperator.CreateFlowSolver(SubSolver choice, Term term)
    {
        if (choice == SubSolver.Automatic)
            choice =
                term.Context.Run.HasOneTerm && _cells >= ManyCells && term.Context.Tolerances.GreatestRelative < FifthOrderPays
                    ? SubSolver.Rosenbrock5
                    : SubSolver.Rosenbrock;
        ICellScheme? scheme =
            choice == SubSolver.Rosenbrock ? RosenbrockCells.Fourth
            : choice == SubSolver.Rosenbrock5 ? RosenbrockCells.Fifth
            : choice == SubSolver.Radau5 ? RadauCells.Instance
            : null;
        if (scheme is null)
            return null;
        if (_kinetics.Opaque is { } rates)
            return new DelegateCellFlow(rates, _kinetics.SpeciesCount, choice, term.Context);
        var flow = new CellFlow(extra => _kinetics.Step(scheme, extra), Law!.Parameters.Values, _cells, term);
        term.Context.Run.Memory?.Add("cells", flow);
        return flow;
    }

    // An index past the end of the state stands for a whole cell.
    string IStructuredOperator.Describe(int component)
    {
        (int species, int cell) = Math.DivRem(component, _cells);
        if (component >= Dimension)
            return $"cell {cell}";
        return _kinetics.Names is { } names
            ? $"species {species} ({names[species]}) in cell {cell}"
            : $"species {species} in cell {cell}";
    }

    private double[]? InitialValues(Symbol symbol, int index)
    {
        if (symbol.Kind == SymbolKind.Parameter)
            return _kinetics.Graph!.Defaults[index] is var value && double.IsNaN(value) ? null : [value];
        return symbol.Index < _grid?.Axes.Count
            ? _grid.CreateState(point => point[symbol.Index])
            : throw Errors.Argument(
                "kinetics",
                $"kinetics reads Expr.{"XYZ"[symbol.Index]}, but there is no such axis; use a grid that has it, or a parameter."
            );
    }

    private Reaction With(string name, double[] values)
    {
        double[]?[] parameters = [.. _parameters];
        parameters[RateGraph.IndexOf(Symbols, name)] = values;
        return new Reaction(_grid, _cells, _kinetics, parameters);
    }
}
