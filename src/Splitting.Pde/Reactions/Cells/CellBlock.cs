using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde.Cells;

/// <summary>One thread's tape machine for a rate law, with the moves between a state and its lanes.</summary>
internal sealed class CellBlock
{
    private readonly double[][] _parameters;

    /// <param name="tape">A tape whose first inputs are the parameters.</param>
    /// <param name="parameters">For each parameter, one value for all cells or one for each.</param>
    /// <param name="processor">Gives the vector width.</param>
    /// <param name="compile">Whether there are enough cells to repay compiling the tape.</param>
    public CellBlock(Tape tape, double[][] parameters, Processor processor, bool compile)
    {
        (Machine, _parameters) = (new TapeMachine(tape, processor, compile), parameters);
        for (int p = 0; p < parameters.Length; p++)
            Machine.Input(p).Fill(parameters[p][0]);
    }

    public TapeMachine Machine { get; }

    /// <summary>
    /// Copies neighbouring cells into one input. Spare lanes repeat the last cell, because a function's rounding can
    /// depend on the other lanes of its vector, and stale ones would make it depend on which thread ran before.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public void Load(int input, ReadOnlySpan<double> values)
    {
        Span<double> lanes = Machine.Input(input);
        values.CopyTo(lanes);
        if (values.Length < lanes.Length)
            lanes[values.Length..].Fill(values[^1]);
    }

    /// <summary>Copies each species of a species-major state into an input of its own.</summary>
    [MethodImpl(Jit.Hot)]
    public void LoadSpecies(int firstInput, ReadOnlySpan<double> state, int cells, int first, int count)
    {
        for (int at = first; at < state.Length; at += cells)
            Load(firstInput++, state.Slice(at, count));
    }

    /// <summary>Copies the first outputs to the species of a state.</summary>
    [MethodImpl(Jit.Hot)]
    public void StoreSpecies(Span<double> state, int cells, int first, int count)
    {
        for (int at = first, output = 0; at < state.Length; at += cells)
            Machine.Output(output++)[..count].CopyTo(state[at..]);
    }

    [MethodImpl(Jit.Hot)]
    public void LoadParameters(int first, int count)
    {
        for (int p = 0; p < _parameters.Length; p++)
        {
            if (_parameters[p].Length > 1)
                Load(p, _parameters[p].AsSpan(first, count));
        }
    }

    /// <summary>Puts one cell's species into one lane.</summary>
    [MethodImpl(Jit.Inline)]
    public void LoadLane(int firstInput, ReadOnlySpan<double> state, int cells, int cell, int lane)
    {
        Span<double> memory = Machine.Memory;
        for (int at = cell, to = firstInput * Machine.Lanes + lane; at < state.Length; at += cells, to += Machine.Lanes)
            memory[to] = state[at];
    }

    [MethodImpl(Jit.Inline)]
    public void LoadLaneParameters(int cell, int lane)
    {
        for (int p = 0; p < _parameters.Length; p++)
        {
            if (_parameters[p].Length > 1)
                Machine.Input(p)[lane] = _parameters[p][cell];
        }
    }
}
