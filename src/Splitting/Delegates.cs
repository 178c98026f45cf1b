namespace Splitting;

/// <summary>Overwrites <paramref name="dydt"/> with <c>F(t, y)</c>.</summary>
public delegate void RightHandSide(double t, ReadOnlySpan<double> y, Span<double> dydt);

/// <summary>Writes <c>g(t)</c> into <paramref name="g"/>, which arrives filled with zeros.</summary>
public delegate void Forcing(double t, Span<double> g);

/// <summary>Sets <c>jacobian[i, j]</c> to <c>∂Fᵢ/∂yⱼ</c>. Entries that are left alone are zero.</summary>
public delegate void JacobianFunction(double t, ReadOnlySpan<double> y, JacobianEntries jacobian);

/// <summary>
/// Replaces <paramref name="y"/>, the state at <paramref name="t"/>, by the term's own solution at <c>t + h</c>.
/// </summary>
public delegate void ExactFlow(double t, double h, Span<double> y);

/// <summary>
/// Solves <c>y − γ F(t, y) = b</c>. <paramref name="y"/> holds a guess on entry. Returns false to ask for a shorter step.
/// </summary>
public delegate bool ImplicitSolve(double t, double gamma, ReadOnlySpan<double> b, Span<double> y);

/// <summary>May change <paramref name="y"/>, the state at <paramref name="t"/> after a step of <paramref name="h"/>.</summary>
public delegate void StepHook(double t, double h, Span<double> y);

/// <summary>Solves <c>(I − γ F′(t, y)) x = b</c>. Returns false to ask for a shorter step.</summary>
public delegate bool LinearizedSolve(double t, ReadOnlySpan<double> y, double gamma, ReadOnlySpan<double> b, Span<double> x);
