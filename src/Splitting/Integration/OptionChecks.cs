using Splitting.Kernels;

namespace Splitting.Integration;

/// <summary>Checks a run's options and takes private copies of their lists.</summary>
internal static class OptionChecks
{
    private const string Name = "options";

    public static void Stepping(SolveOptions options)
    {
        if (options.Steps < 1)
            throw Errors.OutOfRange(Name, $"Steps is {options.Steps}; give 1 or more, or null for adaptive steps.");
        RequirePositive(options.StepSize, nameof(options.StepSize));
        RequirePositive(options.InitialStep, nameof(options.InitialStep));
        RequirePositive(options.MaxStep, nameof(options.MaxStep));
        RequireAdaptive(options, options.MaxStep, nameof(options.MaxStep));
        if (options is { Steps: not null, StepSize: not null })
            throw Errors.Argument(Name, $"Steps is {options.Steps} and StepSize is {options.StepSize}; set only one of them.");
        RequireAdaptive(options, options.InitialStep, nameof(options.InitialStep));
        if (!Enum.IsDefined(options.Controller) || !Enum.IsDefined(options.Norm))
            throw Errors.OutOfRange(Name, $"Controller is {options.Controller} and Norm is {options.Norm}; give named values.");
        if (options.Controller != StepController.PowerLaw)
            RequireAdaptive(options, options.Controller, nameof(options.Controller));
        if (options.InnerToleranceRatio is not (> 0 and <= 0.1))
            throw Errors.OutOfRange(
                Name,
                $"InnerToleranceRatio is {options.InnerToleranceRatio}; give a value above 0, up to 0.1."
            );
        RequirePositive(options.MinStep, nameof(options.MinStep));
        RequireAdaptive(options, options.MinStep, nameof(options.MinStep));
        if (options.MinStep > options.MaxStep || options.MinStep > options.InitialStep)
            throw Errors.Argument(
                Name,
                $"MinStep is {options.MinStep}, above MaxStep or InitialStep; make MinStep the smallest."
            );
        if (options.StepLimit < 1)
            throw Errors.OutOfRange(Name, $"StepLimit is {options.StepLimit}; give 1 or more, or null for none.");
        if (options.TimeLimit <= TimeSpan.Zero)
            throw Errors.OutOfRange(Name, $"TimeLimit is {options.TimeLimit}; give a time above 0, or null for none.");
        if (options.MaxThreads < 1)
            throw Errors.OutOfRange(Name, $"MaxThreads is {options.MaxThreads}; give 1 or more.");
    }

    /// <summary>Also returns the components that have no absolute tolerance, and so must not start at zero.</summary>
    public static Tolerances Tolerances(SolveOptions options, int dimension, Processor processor, out int[] purelyRelative)
    {
        double[] relative = Values(
            options.RelativeTolerance,
            options.RelativeTolerances,
            nameof(options.RelativeTolerance),
            dimension
        );
        double[] absolute = Values(
            options.AbsoluteTolerance,
            options.AbsoluteTolerances,
            nameof(options.AbsoluteTolerance),
            dimension
        );
        foreach (double value in relative)
        {
            if (value is >= 1 or > 0 and < 1e-16)
                throw Errors.OutOfRange(
                    Name,
                    $"RelativeTolerance is {value}; give a value from 1e-16 to below 1, or 0 for none."
                );
        }

        purelyRelative = absolute.Contains(0)
            ? [.. Enumerable.Range(0, dimension).Where(i => absolute[i % absolute.Length] == 0)]
            : [];
        foreach (int i in purelyRelative)
        {
            if (relative[i % relative.Length] == 0)
                throw Errors.Argument(
                    Name,
                    $"RelativeTolerance and AbsoluteTolerance are both 0 for component {i}; make one positive."
                );
        }

        var tolerances = Splitting.Tolerances.Create(absolute, relative, dimension, processor, options.Norm);
        if (NonNegative(options, dimension) is { } components)
            tolerances.KeepNonNegative(components);
        return tolerances;
    }

    public static StateEvent[] Events(SolveOptions options)
    {
        StateEvent[] events = [.. options.Events ?? []];
        foreach ((int i, StateEvent? given) in events.Index())
        {
            if (given?.Function is null)
                throw Errors.Argument(Name, $"Events[{i}] or its Function is null; give a function.");
            if (!Enum.IsDefined(given.Direction))
                throw Errors.OutOfRange(Name, $"Events[{i}].Direction is {given.Direction}; give one of its named values.");
        }

        return events;
    }

    public static double[] OutputTimes(SolveOptions options, double t0, double t1)
    {
        double[] times = options.OutputTimes is { } given ? [.. given] : [t0, t1];
        double sign = t1 < t0 ? -1 : 1;
        for (int i = 0; i < times.Length; i++)
        {
            if (!Ordered(t0, times[i]) || !Ordered(times[i], t1))
                throw Errors.OutOfRange(Name, $"OutputTimes[{i}] is {times[i]}; give times from t0 = {t0} to t1 = {t1}.");
            if (i > 0 && !Ordered(times[i - 1], times[i]))
                throw Errors.Argument(
                    Name,
                    $"OutputTimes[{i}] is {times[i]}, after {times[i - 1]}; sort the times from t0 towards t1."
                );
        }

        return times;

        // Times made by sums, such as 0.1 added thirty times, miss an end by more than a few ulps, and are still meant as it.
        bool Ordered(double a, double b) => sign * (b - a) >= -64 * TimeWindow.Ulp(Math.Max(Math.Abs(t0), Math.Abs(t1)));
    }

    public static double[] Breakpoints(SolveOptions options)
    {
        double[] times = [.. options.Breakpoints ?? []];
        int bad = Errors.FirstNotFinite(times);
        if (bad >= 0)
            throw Errors.OutOfRange(Name, $"Breakpoints[{bad}] is {times[bad]}; give finite times.");
        Array.Sort(times);
        return times;
    }

    private static IEnumerable<int>? NonNegative(SolveOptions options, int dimension)
    {
        if (options.NonNegativeComponents is null)
            return options.NonNegative ? Enumerable.Range(0, dimension) : null;
        if (options.NonNegative)
            throw Errors.Argument(
                Name,
                $"NonNegative holds for all components, but NonNegativeComponents is set too; set only one of them."
            );
        int[] components = [.. options.NonNegativeComponents];
        int bad = Array.FindIndex(components, i => (uint)i >= (uint)dimension);
        return bad < 0
            ? components
            : throw Errors.OutOfRange(
                Name,
                $"NonNegativeComponents[{bad}] is {components[bad]}; give indices from 0 to {dimension - 1}."
            );
    }

    private static void RequireAdaptive(SolveOptions options, object? given, string option)
    {
        if (given is not null && !options.IsAdaptive)
            throw Errors.Argument(Name, $"{option} is {given}, but Steps or StepSize fixes every step; set only one of them.");
    }

    private static void RequirePositive(double? size, string option)
    {
        if (size is { } value && !(value > 0 && double.IsFinite(value)))
            throw Errors.OutOfRange(Name, $"{option} is {value}; give a finite size above 0, even for a backward run.");
    }

    private static double[] Values(double single, IReadOnlyList<double>? each, string option, int dimension)
    {
        if (!IsValid(single))
            throw Errors.OutOfRange(Name, $"{option} is {single}; give a finite value of 0 or more.");
        if (each is null)
            return [single];
        double[] values = [.. each];
        if (values.Length != dimension)
            throw Errors.Argument(
                Name,
                $"{option}s has {values.Length} values; give one for each of the {dimension} components."
            );
        int bad = Array.FindIndex(values, value => !IsValid(value));
        return bad < 0
            ? values
            : throw Errors.OutOfRange(Name, $"{option}s[{bad}] is {values[bad]}; give a finite value of 0 or more.");

        static bool IsValid(double value) => value >= 0 && double.IsFinite(value);
    }
}
