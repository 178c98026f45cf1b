using System.Numerics.Tensors;

namespace Splitting;

/// <summary>The size of an error, given also the state that it is an error in.</summary>
public delegate double ErrorMeasure(ReadOnlySpan<double> error, ReadOnlySpan<double> reference);

/// <summary>The usual norms, for <see cref="StudyOptions.Measure"/>.</summary>
public static class ErrorMeasures
{
    /// <summary>The largest magnitude.</summary>
    public static ErrorMeasure Maximum { get; } = (error, _) => Math.Abs(TensorPrimitives.MaxMagnitude(error));

    /// <summary>The root mean square.</summary>
    public static ErrorMeasure RootMeanSquare { get; } = (error, _) => TensorPrimitives.Norm(error) / Math.Sqrt(error.Length);

    /// <summary>The magnitude of one component.</summary>
    public static ErrorMeasure Component(int index) =>
        (error, _) =>
        {
            Errors.RequireIndex(index, error.Length, nameof(index));
            return Math.Abs(error[index]);
        };

    /// <summary>The measure of the error over the same measure of the reference.</summary>
    public static ErrorMeasure Relative(ErrorMeasure measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return (error, reference) => measure(error, reference) / measure(reference, reference);
    }
}
