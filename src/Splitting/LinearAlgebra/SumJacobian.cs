namespace Splitting.LinearAlgebra;

/// <summary>The Jacobian of a sum. Beside a part <c>M⁻¹G</c>, a part F without a mass counts as <c>M⁻¹(M·F)</c>.</summary>
internal sealed class SumJacobian : IJacobianMatrix
{
    private readonly IJacobianMatrix[] _parts;
    private readonly SparseRows[] _matrices;
    private readonly double[] _ones;
    private readonly SparseSum _sum;
    private readonly bool _massesDiffer;
    private SparseRows? _last;

    public SumJacobian(IEnumerable<IJacobianMatrix> parts)
    {
        _parts = [.. parts];
        (_matrices, _ones) = (new SparseRows[_parts.Length], Array.ConvertAll(_parts, _ => 1.0));
        Mass = _parts.Select(part => part.Mass).FirstOrDefault(mass => mass is not null);
        _massesDiffer = _parts.Any(part => part.Mass?.IsSameAs(Mass!) == false);
        _sum = new SparseSum(Array.ConvertAll(_parts, part => part.Mass is null ? Mass?.Matrix : null));
    }

    public MassMatrix? Mass { get; }

    public SparseRows? At(double t, ReadOnlySpan<double> y, out bool changed)
    {
        changed = _last is null;
        for (int p = 0; p < _parts.Length; p++)
        {
            if (_massesDiffer || _parts[p].At(t, y, out bool partChanged) is not { } matrix)
                return _last = null;
            (_matrices[p], changed) = (matrix, changed || partChanged);
        }

        return changed ? _last = _sum.Of(_matrices, _ones) : _last;
    }
}
