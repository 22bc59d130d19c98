using System.Collections;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Collato.Interop;

namespace Collato;

/// <summary>
/// A dictionary whose keys a native index finds under a collation. A key keeps the spelling that it was added with.
/// Threads take turns at it, so each single call is safe.
/// </summary>
/// <typeparam name="TValue">The type of the values.</typeparam>
[DebuggerDisplay("Count = {Count}")]
public abstract class IndexedDictionary<TValue>
    : IDictionary<string, TValue>, IReadOnlyDictionary<string, TValue>, IDisposable
{
    private readonly MemoryPressure _pressure = new();

    private protected IndexedDictionary(
        Collation collation, NativeIndexStructure structure, IEnumerable<KeyValuePair<string, TValue>> items)
    {
        ArgumentNullException.ThrowIfNull(collation);
        ArgumentNullException.ThrowIfNull(items);
        KeyValuePair<string, TValue>[] entries = [.. items];
        var (units, ends) = Marshalling.Pack(Array.ConvertAll(entries, entry => entry.Key));
        Native.IndexCreate(collation.Handle, structure, (uint)NativeIndexFlags.Unique, out var index);
        try
        {
            Native.IndexLoadUtf16(index, units, ends, ids: default);
        }
        catch (ConstraintViolationException duplicate)
        {
            index.Dispose();
            throw new ArgumentException($"Two keys are equal under {collation}.", nameof(items), duplicate);
        }

        (Collation, Index, Slots) = (collation, index, new SlotList<TValue>(entries));
        _pressure.Report(Native.IndexMemory(Index));
    }

    /// <summary>The rule by which keys are equal.</summary>
    public Collation Collation { get; }

    /// <inheritdoc cref="ICollection{T}.Count"/>
    public int Count => Slots.Count;

    /// <inheritdoc/>
    public ICollection<string> Keys => new DictionaryView<string, TValue>(this, entry => entry.Key, ContainsKey);

    /// <inheritdoc/>
    public ICollection<TValue> Values => new DictionaryView<TValue, TValue>(this, entry => entry.Value);

    bool ICollection<KeyValuePair<string, TValue>>.IsReadOnly => false;

    IEnumerable<string> IReadOnlyDictionary<string, TValue>.Keys => Keys;

    IEnumerable<TValue> IReadOnlyDictionary<string, TValue>.Values => Values;

    private protected Lock Gate { get; } = new();

    /// <summary>Each entry's id is its slot.</summary>
    private protected IndexHandle Index { get; }

    private protected SlotList<TValue> Slots { get; }

    /// <inheritdoc cref="IDictionary{TKey, TValue}.this"/>
    public TValue this[string key]
    {
        get => TryGetValue(key, out var value)
            ? value
            : throw new KeyNotFoundException($"No key equals '{key}' under {Collation}.");
        set => Insert(key, value, overwrite: true);
    }

    /// <inheritdoc/>
    public void Add(string key, TValue value)
    {
        if (!TryAdd(key, value))
        {
            throw new ArgumentException($"A key that equals '{key}' under {Collation} is there already.", nameof(key));
        }
    }

    /// <summary>Adds an entry unless an equal key is there, and says whether it did.</summary>
    public bool TryAdd(string key, TValue value) => Insert(key, value, overwrite: false);

    /// <inheritdoc cref="IDictionary{TKey, TValue}.ContainsKey"/>
    public bool ContainsKey(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        lock (Gate)
        {
            Native.IndexFindUtf16(Index, key, out _, out var found);
            return found != 0;
        }
    }

    /// <inheritdoc cref="IDictionary{TKey, TValue}.TryGetValue"/>
    public bool TryGetValue(string key, [MaybeNullWhen(false)] out TValue value)
    {
        ArgumentNullException.ThrowIfNull(key);
        var found = TryGetEntry(key, out var entry);
        value = entry.Value;
        return found;
    }

    /// <summary>Looks for an equal key, and gives its own spelling with its value.</summary>
    public bool TryGetEntry(ReadOnlySpan<char> key, out KeyValuePair<string, TValue> entry)
    {
        lock (Gate)
        {
            Native.IndexFindUtf16(Index, key, out var slot, out var found);
            entry = found != 0 ? Slots[(int)slot] : default;
            return found != 0;
        }
    }

    /// <inheritdoc/>
    public bool Remove(string key) => Remove(key, out _);

    /// <summary>Removes the entry with an equal key, and gives its value.</summary>
    public bool Remove(string key, [MaybeNullWhen(false)] out TValue value)
    {
        ArgumentNullException.ThrowIfNull(key);
        lock (Gate)
        {
            Native.IndexDeleteUtf16(Index, key, out var slot, out var found);
            value = found != 0 ? Slots.Remove((int)slot) : default;
            return found != 0;
        }
    }

    /// <inheritdoc/>
    public void Clear()
    {
        lock (Gate)
        {
            Native.IndexClear(Index);
            Slots.Clear();
            _pressure.Report(0);
        }
    }

    /// <inheritdoc/>
    public abstract IEnumerator<KeyValuePair<string, TValue>> GetEnumerator();

    /// <summary>Releases the native memory now, instead of at a garbage collection.</summary>
    public void Dispose()
    {
        lock (Gate)
        {
            Index.Dispose();
            Slots.Clear();
            _pressure.Dispose();
        }

        GC.SuppressFinalize(this);
    }

    void ICollection<KeyValuePair<string, TValue>>.Add(KeyValuePair<string, TValue> item) => Add(item.Key, item.Value);

    bool ICollection<KeyValuePair<string, TValue>>.Contains(KeyValuePair<string, TValue> item) => Holds(item);

    bool ICollection<KeyValuePair<string, TValue>>.Remove(KeyValuePair<string, TValue> item)
    {
        lock (Gate)
        {
            return Holds(item) && Remove(item.Key);
        }
    }

    void ICollection<KeyValuePair<string, TValue>>.CopyTo(KeyValuePair<string, TValue>[] array, int arrayIndex)
        => new DictionaryView<KeyValuePair<string, TValue>, TValue>(this, entry => entry).CopyTo(array, arrayIndex);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private protected static InvalidOperationException Changed()
        => new("The dictionary was changed while it was being enumerated.");

    private bool Holds(KeyValuePair<string, TValue> item)
        => TryGetValue(item.Key, out var value) && EqualityComparer<TValue>.Default.Equals(value, item.Value);

    private bool Insert(string key, TValue value, bool overwrite)
    {
        ArgumentNullException.ThrowIfNull(key);
        lock (Gate)
        {
            // The slot is made first, so that running out of memory leaves no id without one.
            var slot = Slots.Reserve();
            Native.IndexTryInsertUtf16(Index, key, (ulong)slot, out var existing, out var found);
            if (found == 0)
            {
                Slots.FillReserved(key, value);
                if (Slots.Count % 4096 == 0)
                {
                    _pressure.Report(Native.IndexMemory(Index));
                }
            }
            else if (overwrite)
            {
                Slots.SetValue((int)existing, value);
            }

            return found == 0;
        }
    }
}
