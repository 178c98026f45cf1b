using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde;

/// <summary>Visits the points of a grid in the order of memory, without the divisions of <see cref="CartesianGrid.PointAt"/>.</summary>
[method: MethodImpl(Jit.Inline)]
internal ref struct GridWalk(CartesianGrid grid)
{
    private readonly ReadOnlySpan<double> _x = grid.Coordinates(0),
        _y = grid.Coordinates(1),
        _z = grid.Coordinates(2);
    private int _i = -1,
        _j,
        _k;

    public int Point { get; private set; } = -1;

    public readonly GridPoint Position
    {
        [MethodImpl(Jit.Inline)]
        get => new(_x[_i], _y[_j], _z[_k]);
    }

    [MethodImpl(Jit.Inline)]
    public readonly int IndexAlong(int axis) =>
        axis == 0 ? _i
        : axis == 1 ? _j
        : _k;

    [MethodImpl(Jit.Inline)]
    public bool MoveNext()
    {
        Point++;
        if (++_i < _x.Length)
            return true;
        _i = 0;
        if (++_j < _y.Length)
            return true;
        _j = 0;
        return ++_k < _z.Length;
    }
}
