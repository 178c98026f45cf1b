using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting.Pde;

/// <summary>A number, a function of position, or a function of time and position. The default is 0.</summary>
/// <remarks>A term samples one that does not depend on time only once, and keeps its factorisations.</remarks>
public readonly struct Coefficient
{
    private readonly double _constant;
    private readonly Func<GridPoint, double>? _steady;
    private readonly Func<double, GridPoint, double>? _timed;

    private Coefficient(double constant, Func<GridPoint, double>? steady, Func<double, GridPoint, double>? timed) =>
        (_constant, _steady, _timed) = (constant, steady, timed);

    internal bool DependsOnTime => _timed is not null;

    internal bool IsConstant => _steady is null && _timed is null;

    internal bool IsZero => IsConstant && _constant == 0;

    /// <summary>The same everywhere and always.</summary>
    public static implicit operator Coefficient(double value)
    {
        Errors.RequireFinite(value, nameof(value));
        return new(value, null, null);
    }

    /// <summary>A function of position.</summary>
    public static Coefficient Of(Func<GridPoint, double> function) =>
        new(0, function ?? throw new ArgumentNullException(nameof(function)), null);

    /// <summary>A function of time and position.</summary>
    public static Coefficient Of(Func<double, GridPoint, double> function) =>
        new(0, null, function ?? throw new ArgumentNullException(nameof(function)));

    // A value that goes wrong in the middle of a run is the run's failure, and keeps its last good state.
    [MethodImpl(Jit.Inline)]
    internal double At(double t, GridPoint point)
    {
        if (_steady is null)
            return _timed is null ? _constant : _timed(t, point);
        double value = _steady(point);
        return double.IsFinite(value) ? value : throw NotFinite(value, point);
    }

    [MethodImpl(Jit.Hot)]
    internal void Sample(double t, CartesianGrid grid, Span<double> values)
    {
        for (GridWalk walk = new(grid); walk.MoveNext();)
            values[walk.Point] = At(t, walk.Position);
    }

    private static ArgumentOutOfRangeException NotFinite(double value, GridPoint point) =>
        Errors.OutOfRange("coefficient", $"A coefficient is {value} at {point}; give finite values.");
}
