namespace Splitting.Pde;

/// <summary>A number, a function of position, or a function of time and position. The default is 0.</summary>
/// <remarks>A term samples one that does not depend on time only once, and keeps its factorisations.</remarks>
public readonly struct Coefficient
{
    private readonly double _constant;
    private readonly Func<double, GridPoint, double>? _function;

    private Coefficient(double constant, Func<double, GridPoint, double>? function, bool dependsOnTime) =>
        (_constant, _function, DependsOnTime) = (constant, function, dependsOnTime);

    internal bool DependsOnTime { get; }

    internal bool IsZero => _function is null && _constant == 0;

    /// <summary>The same everywhere and always.</summary>
    public static implicit operator Coefficient(double value)
    {
        Errors.RequireFinite(value, nameof(value));
        return new(value, null, dependsOnTime: false);
    }

    /// <summary>A function of position.</summary>
    public static Coefficient Of(Func<GridPoint, double> function) =>
        function is null
            ? throw new ArgumentNullException(nameof(function))
            : new(0, (_, point) => function(point), dependsOnTime: false);

    /// <summary>A function of time and position.</summary>
    public static Coefficient Of(Func<double, GridPoint, double> function) =>
        new(0, function ?? throw new ArgumentNullException(nameof(function)), dependsOnTime: true);

    // A value that goes wrong in the middle of a run is the run's failure, and keeps its last good state.
    internal double At(double t, GridPoint point)
    {
        double value = _function?.Invoke(t, point) ?? _constant;
        return DependsOnTime || double.IsFinite(value)
            ? value
            : throw Errors.OutOfRange("coefficient", $"A coefficient is {value} at {point}; give finite values.");
    }
}
