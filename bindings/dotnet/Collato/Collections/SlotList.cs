namespace Collato;

/// <summary>Entries at positions that never move. An empty slot has a null key, and is used again.</summary>
internal sealed class SlotList<TValue>(KeyValuePair<string, TValue>[] entries)
{
    private readonly Stack<int> _empty = new();
    private KeyValuePair<string, TValue>[] _entries = entries;

    public int Count { get; private set; } = entries.Length;

    /// <summary>The number of slots that were ever filled.</summary>
    public int Extent => Count + _empty.Count;

    /// <summary>Changes whenever a slot is filled.</summary>
    public int Version { get; private set; }

    public KeyValuePair<string, TValue> this[int slot] => _entries[slot];

    /// <summary>The slot that <see cref="FillReserved"/> will fill, which then can't fail.</summary>
    public int Reserve()
    {
        if (_empty.TryPeek(out var slot))
        {
            return slot;
        }

        if (Count == _entries.Length)
        {
            Array.Resize(ref _entries, (int)Math.Clamp(2L * Count, 4, Array.MaxLength));
        }

        return Count;
    }

    public void FillReserved(string key, TValue value)
    {
        _entries[_empty.TryPop(out var slot) ? slot : Count] = new(key, value);
        Count++;
        Version++;
    }

    public void SetValue(int slot, TValue value) => _entries[slot] = new(_entries[slot].Key, value);

    public TValue Remove(int slot)
    {
        var value = _entries[slot].Value;
        _empty.Push(slot);
        _entries[slot] = default;
        Count--;
        return value;
    }

    public void Clear()
    {
        _entries = [];
        _empty.Clear();
        Count = 0;
    }
}
