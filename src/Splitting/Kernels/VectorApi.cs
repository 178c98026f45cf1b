using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.Intrinsics;

namespace Splitting.Kernels;

/// <summary>
/// The runtime's operations on vectors of doubles of one width, by name. The compiler knows each as an instruction.
/// </summary>
[RequiresDynamicCode("It makes generic methods for emitted code.")]
internal sealed class VectorApi(
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] Type operations,
    Type vector
)
{
    [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)]
    private readonly Type _operations = operations;

    private static readonly VectorApi[] Widths =
    [
        new(typeof(Vector128), typeof(Vector128<double>)),
        new(typeof(Vector256), typeof(Vector256<double>)),
        new(typeof(Vector512), typeof(Vector512<double>)),
    ];

    private readonly ConcurrentDictionary<string, MethodInfo> _methods = [];

    public Type Vector => vector;

    public MethodInfo Broadcast => _methods.GetOrAdd("Create", name => _operations.GetMethod(name, 0, [typeof(double)])!);

    public static VectorApi Of(int width) => Widths[width / 4];

    /// <summary>The overload whose arguments are all vectors.</summary>
    [UnconditionalSuppressMessage(
        "Trimming",
        "IL2060",
        Justification = "The vector operations ask nothing of their element type."
    )]
    public MethodInfo Method(string name, int arguments) =>
        _methods.GetOrAdd(name, _ =>
            _operations
                .GetMethods(BindingFlags.Public | BindingFlags.Static)
                .Where(method => method.Name == name)
                .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(double)) : method)
                .First(method =>
                    method.GetParameters().Select(p => p.ParameterType).SequenceEqual(Enumerable.Repeat(vector, arguments))
                )
        );
}
