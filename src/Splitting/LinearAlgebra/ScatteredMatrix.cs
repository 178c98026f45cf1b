using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.LinearAlgebra;

/// <summary>A sparse matrix that is summed from a fixed list of parts, such as the entries of each element's matrix.</summary>
internal sealed class ScatteredMatrix
{
    private readonly SparseRows _matrix;
    private readonly int[] _positions;

    /// <param name="dimension">The number of rows.</param>
    /// <param name="places">Where each part belongs. One with a negative index is left out.</param>
    public ScatteredMatrix(int dimension, (int Row, int Column)[] places)
    {
        _matrix = SparseRows.WithPattern(dimension, places.Where(place => (place.Row | place.Column) >= 0));
        _positions = Array.ConvertAll(places, place =>
            (place.Row | place.Column) < 0 ? -1 : _matrix.PositionOf(place.Row, place.Column)
        );
        Parts = new double[places.Length];
    }

    public double[] Parts { get; }

    [MethodImpl(Jit.Hot)]
    public SparseRows Assemble()
    {
        (double[] values, double[] parts, int[] positions) = (_matrix.Values, Parts, _positions);
        Array.Clear(values);
        for (int k = 0; k < positions.Length; k++)
        {
            if (positions[k] >= 0)
                values[positions[k]] += parts[k];
        }

        return _matrix;
    }
}
