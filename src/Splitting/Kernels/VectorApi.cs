using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Intrinsics;

namespace Splitting.Kernels;

/// <summary>
/// The runtime's operations on vectors of doubles of one width, by name. The compiler knows each as an instruction.
/// </summary>
internal sealed class VectorApi(Type operations, Type vector)
{
    private static readonly VectorApi[] Widths =
    [
        new(typeof(Vector128), typeof(Vector128<double>)),
        new(typeof(Vector256), typeof(Vector256<double>)),
        new(typeof(Vector512), typeof(Vector512<double>)),
    ];

    private readonly ConcurrentDictionary<string, MethodInfo> _methods = [];

    public Type Vector => vector;

    public MethodInfo Broadcast => _methods.GetOrAdd("Create", name => operations.GetMethod(name, 0, [typeof(double)])!);

    public static VectorApi Of(int width) => Widths[width / 4];

    /// <summary>The overload whose arguments are all vectors.</summary>
    public MethodInfo Method(string name, int arguments) =>
        _methods.GetOrAdd(name, _ =>
            operations
                .GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static)
                .Cast<MethodInfo>()
                .Select(method => method.IsGenericMethodDefinition ? method.MakeGenericMethod(typeof(double)) : method)
                .First(method =>
                    method.GetParameters().Select(p => p.ParameterType).SequenceEqual(Enumerable.Repeat(vector, arguments))
                )
        );
}
