using Splitting.Kernels;
using Splitting.Pde.Tracing;

namespace Splitting.Pde;

/// <summary>
/// A number in a rate law that is not known yet. Arithmetic on it records a formula, which the library differentiates
/// and then runs on many cells at once. The default value is 0.
/// </summary>
public readonly struct Expr
{
    private readonly Node? _node;

    internal Expr(Node node) => _node = node;

    /// <summary>The time, for formulas that are built outside a <see cref="RateLaw"/>.</summary>
    public static Expr Time { get; } = Of(new Symbol(SymbolKind.Time));

    /// <summary>The cell's first coordinate, for a <see cref="Reaction"/> on a grid.</summary>
    public static Expr X { get; } = Of(new Symbol(SymbolKind.Position, 0));

    /// <summary>The cell's second coordinate.</summary>
    public static Expr Y { get; } = Of(new Symbol(SymbolKind.Position, 1));

    /// <summary>The cell's third coordinate.</summary>
    public static Expr Z { get; } = Of(new Symbol(SymbolKind.Position, 2));

    internal Node Node => _node ?? Node.Zero;

    internal bool IsZero => Node.Is(0);

    /// <summary>A constant.</summary>
    public static implicit operator Expr(double value) => new(Node.Constant(value));

    /// <summary>The sum.</summary>
    public static Expr operator +(Expr a, Expr b) => new(Node.Add(a.Node, b.Node));

    /// <summary>The difference.</summary>
    public static Expr operator -(Expr a, Expr b) => a + -b;

    /// <summary>The negative.</summary>
    public static Expr operator -(Expr a) => -1 * a;

    /// <summary>The value itself.</summary>
    public static Expr operator +(Expr a) => a;

    /// <summary>The product.</summary>
    public static Expr operator *(Expr a, Expr b) => new(Node.Multiply(a.Node, b.Node));

    /// <summary>The quotient.</summary>
    public static Expr operator /(Expr a, Expr b) => new(Node.Divide(a.Node, b.Node));

    /// <summary>A comparison, for <see cref="Select"/>.</summary>
    public static Condition operator <(Expr a, Expr b) => new(Function(TapeOp.Less, a, b));

    /// <summary>A comparison, for <see cref="Select"/>.</summary>
    public static Condition operator >(Expr a, Expr b) => b < a;

    /// <summary>A comparison, for <see cref="Select"/>.</summary>
    public static Condition operator <=(Expr a, Expr b) => new(Function(TapeOp.LessOrEqual, a, b));

    /// <summary>A comparison, for <see cref="Select"/>.</summary>
    public static Condition operator >=(Expr a, Expr b) => b <= a;

    /// <summary>
    /// A named value that <see cref="Reaction.WithParameter(string, double)"/> must set, for all cells or for each.
    /// </summary>
    public static Expr Parameter(string name) => new(Node.Variable(Symbol.Parameter(name), double.NaN));

    /// <summary>A named value that is <paramref name="defaultValue"/> until a <see cref="Reaction"/> sets another.</summary>
    public static Expr Parameter(string name, double defaultValue)
    {
        Errors.RequireFinite(defaultValue, nameof(defaultValue));
        return new(Node.Variable(Symbol.Parameter(name), defaultValue));
    }

    /// <summary>One of two values. A NaN or an infinity in the other reaches neither the result nor its derivatives.</summary>
    public static Expr Select(Condition condition, Expr whenTrue, Expr whenFalse) =>
        new(Node.Select(condition.Value.Node, whenTrue.Node, whenFalse.Node));

    /// <summary><c>eˣ</c>.</summary>
    public static Expr Exp(Expr x) => Function(TapeOp.Exp, x);

    /// <summary>The natural logarithm.</summary>
    public static Expr Log(Expr x) => Function(TapeOp.Log, x);

    /// <summary>The square root.</summary>
    public static Expr Sqrt(Expr x) => Function(TapeOp.Sqrt, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x) => Function(TapeOp.Tanh, x);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr x) => Function(TapeOp.Sin, x);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr x) => Function(TapeOp.Cos, x);

    /// <summary>The magnitude.</summary>
    public static Expr Abs(Expr x) => Function(TapeOp.Abs, x);

    /// <summary>The lesser value, or NaN if either is.</summary>
    public static Expr Min(Expr a, Expr b) => Function(TapeOp.Min, a, b);

    /// <summary>The greater value, or NaN if either is.</summary>
    public static Expr Max(Expr a, Expr b) => Function(TapeOp.Max, a, b);

    /// <summary><c>xʸ</c>. A constant whole exponent up to 64 becomes multiplications.</summary>
    public static Expr Pow(Expr x, Expr y)
    {
        if (y.Node.Is(0.5))
            return Sqrt(x);
        if (!y.Node.IsConstant || !double.IsInteger(y.Node.Value) || Math.Abs(y.Node.Value) > 64)
            return Function(TapeOp.Pow, x, y);
        Expr power = 1;
        for (int n = (int)Math.Abs(y.Node.Value); n > 0; n /= 2, x *= x)
        {
            if (n % 2 == 1)
                power *= x;
        }

        return y.Node.Value < 0 ? 1 / power : power;
    }

    internal static Expr MaxMagnitude(Expr a, Expr b) => Function(TapeOp.MaxMagnitude, a, b);

    internal static Expr Of(Symbol symbol) => new(Node.Variable(symbol, double.NaN));

    private static Expr Function(TapeOp op, Expr a) => new(Node.Function(op, a.Node, null));

    private static Expr Function(TapeOp op, Expr a, Expr b) => new(Node.Function(op, a.Node, b.Node));
}
