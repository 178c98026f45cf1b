using System.Runtime.CompilerServices;
using Splitting.Kernels;

namespace Splitting;

/// <summary>The error that each component may have, <c>absolute + relative·|y|</c>, and the norm that goes with it.</summary>
internal sealed class Tolerances
{
    /// <summary>The tightest relative tolerance that a sub-solver can tell from rounding.</summary>
    private const double InnerFloor = 4e-15;

    // A step's estimate contains the sub-solvers' errors, so it cannot be held as tight as they are.
    private const double OuterFloor = 5 * InnerFloor;

    // Keeps the weight of a component that decays to exactly zero positive.
    private const double AbsoluteFloor = 1e-290;

    // How far below zero a component that must not be negative may land, as a share of its absolute tolerance.
    private const double Undershoot = 1e-6;

    private readonly double[] _absolute,
        _relative;

    /// <summary>Both arrays have one value, for all components, or one for each.</summary>
    private Tolerances(double[] absolute, double[] relative, int dimension, Reductions reductions, bool isMaximum)
    {
        IsMaximum = isMaximum;
        (_absolute, _relative, Dimension, Reductions) = (absolute, relative, dimension, reductions);
        (LeastAbsolute, LeastRelative, GreatestRelative) = (
            reductions.Min(absolute.Min()),
            reductions.Min(relative.Min()),
            reductions.Max(relative.Max())
        );
    }

    public int Dimension { get; }

    public Reductions Reductions { get; }

    /// <summary>True for the maximum norm, and false for the root mean square.</summary>
    public bool IsMaximum { get; }

    public bool IsUniform => _absolute.Length == 1;

    public double LeastAbsolute { get; }

    public double LeastRelative { get; }

    public double GreatestRelative { get; }

    /// <summary>The least value that a step may give each component, which is −∞ for most; empty if none has one.</summary>
    public double[] Floors { get; private set; } = [];

    /// <summary>While this is not null, each norm leaves in it the component with the greatest share.</summary>
    public StrongBox<(int Component, double Share)>? Culprit { get; set; }

    /// <summary>Either array may hold one value for all components.</summary>
    public static Tolerances Create(
        double[] absolute,
        double[] relative,
        int dimension,
        Processor processor,
        ErrorNorm norm = default
    )
    {
        int length = Math.Max(absolute.Length, relative.Length);
        return new(
            Spread(absolute, AbsoluteFloor),
            Spread(relative, OuterFloor),
            dimension,
            new Reductions(processor, dimension),
            norm == ErrorNorm.Maximum
        );

        double[] Spread(double[] values, double floor) =>
            [.. Enumerable.Range(0, length).Select(i => Math.Max(values[values.Length == 1 ? 0 : i], floor))];
    }

    public double Absolute(int component) => _absolute[IsUniform ? 0 : component];

    public double Relative(int component) => _relative[IsUniform ? 0 : component];

    /// <summary>What the solvers inside a step work to.</summary>
    public Tolerances ForInnerSolvers(double ratio = 0.1) =>
        new(
            Array.ConvertAll(_absolute, a => Math.Max(ratio * a, 0.1 * AbsoluteFloor)),
            Array.ConvertAll(_relative, r => Math.Max(ratio * r, InnerFloor)),
            Dimension,
            Reductions,
            IsMaximum
        )
        {
            Floors = Array.ConvertAll(Floors, floor => ratio * floor),
        };

    public void KeepNonNegative(IEnumerable<int> components)
    {
        Floors = [.. Enumerable.Repeat(double.NegativeInfinity, Dimension)];
        foreach (int i in components)
            Floors[i] = -Undershoot * Absolute(i);
    }

    /// <summary>The first component that a step has taken through its floor, or −1.</summary>
    public static int FirstBelow(ReadOnlySpan<double> floors, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        for (int i = 0; i < floors.Length; i++)
        {
            if (after[i] < floors[i] && before[i] >= floors[i])
                return i;
        }

        return -1;
    }

    /// <summary>Tolerances for a few components at a time, which <see cref="Pick"/> chooses.</summary>
    public Tolerances ForSubset(int count) =>
        new(
            [.. Enumerable.Repeat(LeastAbsolute, count)],
            [.. Enumerable.Repeat(LeastRelative, count)],
            count,
            new Reductions(Processor.Serial, count),
            IsMaximum
        )
        {
            Floors = new double[Floors.Length == 0 ? 0 : count],
        };

    public void Pick(Tolerances whole, int first, int stride)
    {
        for (int i = 0; i < _absolute.Length; i++)
            (_absolute[i], _relative[i]) = (whole.Absolute(first + i * stride), whole.Relative(first + i * stride));
        for (int i = 0; i < Floors.Length; i++)
            Floors[i] = whole.Floors[first + i * stride];
    }

    /// <summary>
    /// At most 1 if the error of a step from <paramref name="before"/> to <paramref name="after"/> is acceptable.
    /// </summary>
    /// <returns>NaN if <paramref name="after"/> is not finite.</returns>
    public double Norm(ReadOnlySpan<double> error, ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        Culprit?.Value = Greatest(error, after);
        return IsUniform
            ? Reductions.WeightedNorm<Constant>(error, before, after, new(_absolute[0]), new(_relative[0]), IsMaximum)
            : Reductions.WeightedNorm<Varying>(
                error,
                before,
                after,
                new(_absolute, Dimension),
                new(_relative, Dimension),
                IsMaximum
            );
    }

    /// <summary>The component in which an error takes the greatest share of its tolerance, on this rank.</summary>
    public (int Component, double Share) Greatest(ReadOnlySpan<double> error, ReadOnlySpan<double> y)
    {
        (int worst, double most) = (0, 0);
        for (int i = 0; i < Dimension; i++)
        {
            if (Math.Abs(error[i]) / (Absolute(i) + Relative(i) * Math.Abs(y[i])) is var share && share > most)
                (worst, most) = (i, share);
        }

        return (worst, most);
    }

    /// <summary>
    /// Adds a correction to <paramref name="after"/>, sets <paramref name="change"/> to that less <paramref name="before"/>, and
    /// returns the <see cref="Norm"/> of the correction, all in one pass.
    /// </summary>
    public double Correct(ReadOnlySpan<double> correction, ReadOnlySpan<double> before, Span<double> after, Span<double> change)
    {
        Culprit?.Value = Greatest(correction, after);
        return IsUniform
            ? Reductions.Correct<Constant>(correction, before, after, change, new(_absolute[0]), new(_relative[0]), IsMaximum)
            : Reductions.Correct<Varying>(
                correction,
                before,
                after,
                change,
                new(_absolute, Dimension),
                new(_relative, Dimension),
                IsMaximum
            );
    }

    /// <summary>The error that each component of <paramref name="y"/> may have.</summary>
    public void Weights(ReadOnlySpan<double> y, Span<double> weights)
    {
        for (int i = 0; i < weights.Length; i++)
            weights[i] = Absolute(i) + Relative(i) * Math.Abs(y[i]);
    }
}
