using static System.FormattableString;

namespace Splitting;

/// <summary>Argument errors whose numbers read the same in every culture.</summary>
internal static class Errors
{
    public static ArgumentException Argument(string name, FormattableString message) => new(Invariant(message), name);

    public static ArgumentOutOfRangeException OutOfRange(string name, FormattableString message) => new(name, Invariant(message));

    public static void RequireFinite(double value, string name)
    {
        if (!double.IsFinite(value))
            throw OutOfRange(name, $"{name} is {value}; give a finite number.");
    }

    public static void RequireFinite(ReadOnlySpan<double> values, string name)
    {
        int at = FirstNotFinite(values);
        if (at >= 0)
            throw OutOfRange(name, $"{name}[{at}] is {values[at]}; give finite numbers.");
    }

    public static void RequireAtLeast(int value, int least, string name)
    {
        if (value < least)
            throw OutOfRange(name, $"{name} is {value}; give {least} or more.");
    }

    public static void RequireIndex(int value, int count, string name)
    {
        if ((uint)value >= (uint)count)
            throw OutOfRange(name, $"{name} is {value}; give an index from 0 to {count - 1}.");
    }

    public static void RequireLength(int length, int expected, string name, string hint = "")
    {
        if (length != expected)
            throw Argument(name, $"{name} has {length} values; give exactly {expected}{hint}.");
    }

    /// <summary>Checks the arguments of a term's <see cref="ISplitOperator.Evaluate"/>.</summary>
    public static void RequireStates(ReadOnlySpan<double> y, ReadOnlySpan<double> dydt, int dimension)
    {
        RequireLength(y.Length, dimension, nameof(y));
        RequireLength(dydt.Length, dimension, nameof(dydt));
        if (y.Overlaps(dydt))
            throw Argument(nameof(dydt), $"dydt overlaps y; give it an array of its own.");
    }

    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                return i;
        }

        return -1;
    }
}
