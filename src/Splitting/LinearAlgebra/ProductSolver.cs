namespace Splitting.LinearAlgebra;

/// <summary>Solves <c>(I − γΣJⱼ) x = b</c> by GMRES, preconditioned by the product of the parts' own solves.</summary>
internal sealed class ProductSolver(IJacobianAction[] parts, SolverContext context) : ILinearizedSolver, IShiftedSystem
{
    private readonly Gmres _gmres = context.Run.Shared(context, () => new Gmres(context));
    private readonly double[] _y = new double[context.Dimension],
        _product = new double[context.Dimension];

    public bool TryLinearize(double t, ReadOnlySpan<double> y)
    {
        y.CopyTo(_y);
        foreach (IJacobianAction part in parts)
        {
            if (!part.TryLinearize(t, _y))
                return false;
        }

        return true;
    }

    public bool TrySolve(double gamma, ReadOnlySpan<double> b, Span<double> x)
    {
        (double others, double greatest) = (0, 0);
        foreach (IJacobianAction part in parts)
        {
            if (!part.TryFactor(gamma))
                return false;
            (others, greatest) = (others + Math.Min(greatest, part.Radius), Math.Max(greatest, part.Radius));
        }

        // Where two parts are stiff in one mode the product overdoes it, and hides that mode's error by up to this factor.
        _gmres.ScaleBy(_y);
        return _gmres.TrySolve(this, gamma, b, x, caution: 1 + Math.Abs(gamma) * others);
    }

    void IShiftedSystem.Multiply(double gamma, ReadOnlySpan<double> x, Span<double> result)
    {
        for (int j = 0; j < parts.Length; j++)
        {
            parts[j].Multiply(x, _product);
            context.Vectors.AddScaled(j == 0 ? x : result, -gamma, _product, result);
        }
    }

    void IShiftedSystem.Precondition(Span<double> x)
    {
        foreach (IJacobianAction part in parts)
        {
            if (!part.TryPrecondition(x))
                x[0] = double.NaN;
        }
    }
}
