using Collato.Interop;

namespace Collato;

/// <summary>A hash table whose keys are equal under a collation.</summary>
/// <typeparam name="TValue">The type of the values.</typeparam>
/// <param name="collation">The rule by which keys are equal.</param>
/// <param name="items">The entries to start with, which are loaded in one call.</param>
public sealed class CollatedDictionary<TValue>(Collation collation, IEnumerable<KeyValuePair<string, TValue>> items)
    : IndexedDictionary<TValue>(collation, NativeIndexStructure.Hash, items)
{
    /// <summary>Makes an empty dictionary.</summary>
    public CollatedDictionary(Collation collation)
        : this(collation, [])
    {
    }

    /// <summary>The entries, in no set order. Meanwhile they may be removed or given new values.</summary>
    public override IEnumerator<KeyValuePair<string, TValue>> GetEnumerator() => Entries(Slots.Version);

    private IEnumerator<KeyValuePair<string, TValue>> Entries(int version)
    {
        for (var slot = 0; TryRead(slot, version, out var entry); slot++)
        {
            if (entry.Key is not null)
            {
                yield return entry;
            }
        }
    }

    private bool TryRead(int slot, int version, out KeyValuePair<string, TValue> entry)
    {
        lock (Gate)
        {
            ObjectDisposedException.ThrowIf(Index.IsClosed, this);
            if (version != Slots.Version)
            {
                throw Changed();
            }

            entry = slot < Slots.Extent ? Slots[slot] : default;
            return slot < Slots.Extent;
        }
    }
}
