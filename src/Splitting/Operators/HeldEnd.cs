namespace Splitting;

/// <summary>A side of a grid at which a term holds a species to a value: the user's data, or else 0 for want of any.</summary>
internal readonly record struct HeldEnd(string Term, string Side, int Species, bool HasData);
