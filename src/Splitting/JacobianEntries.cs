using System.Runtime.InteropServices;
using Splitting.LinearAlgebra;
using Splitting.Persistence;

namespace Splitting;

/// <summary>The matrix that a <see cref="JacobianFunction"/> fills. Only the entries that are set take up memory.</summary>
public sealed class JacobianEntries
{
    private readonly int _dimension;
    private readonly Dictionary<(int Row, int Column), int> _slots = [];
    private readonly List<double> _values = [];
    private SparseRows? _matrix;
    private int[] _positions = [];

    internal JacobianEntries(int dimension) => _dimension = dimension;

    /// <summary>The derivative of component <paramref name="row"/> of F by component <paramref name="column"/> of y.</summary>
    public double this[int row, int column]
    {
        get => _slots.TryGetValue(Key(row, column), out int slot) ? _values[slot] : 0;
        set
        {
            ref int slot = ref CollectionsMarshal.GetValueRefOrAddDefault(_slots, Key(row, column), out bool known);
            if (known)
            {
                _values[slot] = value;
                return;
            }

            (slot, _matrix) = (_values.Count, null);
            _values.Add(value);
        }
    }

    /// <summary>Returns the same matrix object for as long as no new entry appears.</summary>
    internal SparseRows Fill(JacobianFunction function, double t, ReadOnlySpan<double> y)
    {
        CollectionsMarshal.AsSpan(_values).Clear();
        function(t, y, this);
        if (_matrix is null)
        {
            _matrix = SparseRows.WithPattern(_dimension, _slots.Keys);
            _positions = new int[_values.Count];
            foreach (((int row, int column), int slot) in _slots)
                _positions[slot] = _matrix.PositionOf(row, column);
        }

        for (int slot = 0; slot < _positions.Length; slot++)
            _matrix.Values[_positions[slot]] = _values[slot];
        return _matrix;
    }

    internal void Persist(Archive archive)
    {
        SparseRows? own = _slots.Count == 0 ? null : _matrix ?? SparseRows.WithPattern(_dimension, _slots.Keys);
        if (SparseRows.Persist(archive, own, _dimension) is not { } pattern || !archive.IsLoading)
            return;
        foreach ((int row, int column) in pattern.Entries())
            this[row, column] = 0;
    }

    private (int, int) Key(int row, int column)
    {
        Errors.RequireIndex(row, _dimension, nameof(row));
        Errors.RequireIndex(column, _dimension, nameof(column));
        return (row, column);
    }
}
