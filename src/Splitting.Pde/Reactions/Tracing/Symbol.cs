namespace Splitting.Pde.Tracing;

internal enum SymbolKind
{
    Species,
    Time,
    Position,
    Parameter,

    /// <summary>An input slot of a tape.</summary>
    Input,
}

/// <summary>The identity of a variable.</summary>
internal readonly record struct Symbol(SymbolKind Kind, int Index = 0, string? Name = null)
{
    public static Symbol Parameter(string name)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        return new(SymbolKind.Parameter, Name: name);
    }
}
