namespace Splitting;

/// <summary>How an adaptive run sizes its steps. A step is accepted if the norm of its error is within the tolerance.</summary>
public enum StepController
{
    /// <summary>The size that the estimate's order predicts for 0.9 of the tolerance; at most 5 times the last.</summary>
    PowerLaw,

    /// <summary>
    /// Ayati and Dupont's: halve a rejected step, shrink by 2^¼ above ¾ of the tolerance, and grow by 2^¼ below ¼ of it
    /// once three steps in a row have been accepted. The size often stands, which saves factorisations, but it takes 40
    /// steps to grow 1,000-fold.
    /// </summary>
    AyatiDupont,
}
