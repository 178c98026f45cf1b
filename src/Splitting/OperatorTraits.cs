namespace Splitting;

/// <summary>What is known about a term without evaluating it.</summary>
[Flags]
internal enum OperatorTraits
{
    None = 0,

    /// <summary>F does not depend on t.</summary>
    Autonomous = 1,

    /// <summary>F′ does not depend on y, and the linearised solve is exact.</summary>
    Affine = 2,

    /// <summary>The flow is ill-posed backward in time.</summary>
    ForwardOnly = 4,

    /// <summary>F is set afresh at the start of each step, so values kept from the last one are stale.</summary>
    ChangesEachStep = 8,

    /// <summary>The term is explicit without being marked so.</summary>
    Explicit = 16,

    /// <summary>The term takes away again an approximation that another term adds.</summary>
    Subtracts = 32,

    /// <summary>The term is a whole stiff system, with no flow of its own to gain from.</summary>
    Coupled = 64,

    /// <summary>The term acts along one axis of several, so it is far cheaper to solve alone than in a sum.</summary>
    AlongLines = 128,
}
