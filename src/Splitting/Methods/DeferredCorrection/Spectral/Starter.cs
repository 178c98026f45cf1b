namespace Splitting.Methods;

/// <summary>What a starter is made from. <paramref name="Split"/> is the corrections' own.</summary>
internal sealed record StarterSetup(
    SpectralDeferredCorrection Method,
    StepperContext Context,
    Collocation Nodes,
    ImexSplit Split
);

/// <summary>Fills a step's nodes with first values and their slopes.</summary>
internal abstract class Starter
{
    public abstract int Order { get; }

    /// <summary>What the starter keeps from the last step. It is all zeros if there has been none.</summary>
    public virtual Span<double> History => [];

    /// <summary>The orders that this step's start falls short by, for want of history.</summary>
    public virtual int Shortfall => 0;

    public abstract bool TryStart();

    /// <summary>Called when the step is complete.</summary>
    public virtual void Remember() { }

    /// <summary>After a failed step, gives up a guess that may have caused it. False if there is no safer way to start.</summary>
    public virtual bool TryFallBack() => false;

    public virtual void Reset() => History.Clear();
}

/// <summary>The slopes are copied too: F at a later time with the old state would be far off for a stiff term.</summary>
internal sealed class ConstantStarter(Collocation nodes) : Starter
{
    public override int Order => 0;

    public override bool TryStart()
    {
        for (int g = 0; g < nodes.Groups.Length; g++)
            nodes.Groups[g].Evaluate(nodes.Time, nodes.Start, nodes.Slope(0, g));
        for (int k = 1; k < nodes.Rule.Count; k++)
        {
            nodes.Start.CopyTo(nodes.Values[k], 0);
            for (int g = 0; g < nodes.Groups.Length; g++)
                nodes.Slope(0, g).CopyTo(nodes.Slope(k, g), 0);
        }

        return true;
    }
}

internal sealed class MethodStarter(Collocation nodes, Stepper stepper) : Starter
{
    public override int Order => stepper.IsExact ? nodes.Rule.Order : stepper.Order;

    public override bool TryStart()
    {
        stepper.Reset();
        for (int k = nodes.FirstFree; k < nodes.Rule.Count; k++)
        {
            double h = nodes.Rule.Gap(k) * nodes.Step;
            if (!stepper.TryStep(k == 0 ? nodes.Time : nodes.TimeOf(k - 1), h, nodes.Before(k), nodes.Values[k]))
                return false;
        }

        return nodes.TryEvaluateAll();
    }
}
