namespace Splitting.Persistence;

/// <summary>A solver that is made when it is first needed.</summary>
internal sealed class Deferred<T>
    where T : class
{
    private readonly RunMemory? _memory;
    private readonly Func<T> _create;
    private readonly int _number;

    public Deferred(RunMemory? memory, Func<T> create) =>
        (_memory, _create, _number) = (memory, create, memory?.Defer(() => _ = Value) ?? 0);

    /// <summary>Null until it is made.</summary>
    public T? Made { get; private set; }

    public T Value => Made ??= _memory is null ? _create() : _memory.Make(_number, _create);
}
