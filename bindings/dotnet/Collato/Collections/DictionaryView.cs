using System.Collections;

namespace Collato;

/// <summary>A read-only view of one part of each of a dictionary's entries.</summary>
internal sealed class DictionaryView<T, TValue>(
    IndexedDictionary<TValue> dictionary, Func<KeyValuePair<string, TValue>, T> part, Func<T, bool>? contains = null)
    : ICollection<T>, IReadOnlyCollection<T>
{
    public int Count => dictionary.Count;

    public bool IsReadOnly => true;

    public bool Contains(T item) => contains?.Invoke(item) ?? dictionary.Select(part).Contains(item);

    public void CopyTo(T[] array, int arrayIndex) => dictionary.Select(part).ToList().CopyTo(array, arrayIndex);

    public IEnumerator<T> GetEnumerator() => dictionary.Select(part).GetEnumerator();

    public void Add(T item) => throw ReadOnly();

    public void Clear() => throw ReadOnly();

    public bool Remove(T item) => throw ReadOnly();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static NotSupportedException ReadOnly() => new("Change the dictionary itself, not its keys or values.");
}
