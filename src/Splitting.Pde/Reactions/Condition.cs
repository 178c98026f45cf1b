namespace Splitting.Pde;

/// <summary>
/// A comparison of two <see cref="Expr"/> values. It differs from cell to cell, so it cannot steer an <c>if</c>: give it
/// to <see cref="Expr.Select"/>.
/// </summary>
public readonly struct Condition
{
    internal Condition(Expr value) => Value = value;

    /// <summary>1 where it holds, and 0 elsewhere.</summary>
    internal Expr Value { get; }

    /// <summary>Both hold.</summary>
    public static Condition operator &(Condition a, Condition b) => new(a.Value * b.Value);

    /// <summary>At least one holds.</summary>
    public static Condition operator |(Condition a, Condition b) => new(Expr.Select(a, 1, b.Value));

    /// <summary>It does not hold.</summary>
    public static Condition operator !(Condition a) => new(1 - a.Value);
}
