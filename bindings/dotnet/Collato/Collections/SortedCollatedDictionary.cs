using Collato.Interop;

namespace Collato;

/// <summary>A B+tree whose keys are in a collation's order.</summary>
/// <typeparam name="TValue">The type of the values.</typeparam>
/// <param name="collation">The rule by which keys are ordered.</param>
/// <param name="items">The entries to start with, in any order, which are loaded in one call.</param>
public sealed class SortedCollatedDictionary<TValue>(
    Collation collation, IEnumerable<KeyValuePair<string, TValue>> items)
    : IndexedDictionary<TValue>(collation, NativeIndexStructure.Tree, items)
{
    private const int BatchSize = 64;

    /// <summary>Makes an empty dictionary.</summary>
    public SortedCollatedDictionary(Collation collation)
        : this(collation, [])
    {
    }

    /// <summary>The entries in order. Meanwhile they may be given new values, but not added or removed.</summary>
    public override IEnumerator<KeyValuePair<string, TValue>> GetEnumerator() => Range(null, null).GetEnumerator();

    /// <summary>The entries between two keys, which need not be there.</summary>
    /// <param name="low">Where to start, or null for the first entry.</param>
    /// <param name="high">Where to stop, or null for the last.</param>
    /// <param name="includeLow">Whether a key that equals <paramref name="low"/> belongs.</param>
    /// <param name="includeHigh">Whether a key that equals <paramref name="high"/> belongs.</param>
    /// <param name="descending">Whether to go from high to low.</param>
    public IEnumerable<KeyValuePair<string, TValue>> Range(
        string? low, string? high, bool includeLow = true, bool includeHigh = true, bool descending = false)
    {
        return Read(() =>
        {
            var direction = Collation.DirectionOf(descending);
            Native.IndexRangeUtf16(
                Index, low, Bound(low, includeLow), high, Bound(high, includeHigh), direction, out var cursor);
            return cursor;
        });

        static NativeBound Bound(string? key, bool included)
            => key is null ? NativeBound.None : included ? NativeBound.Inclusive : NativeBound.Exclusive;
    }

    /// <summary>The entries whose key LIKE matches with the prefix, all of it plain text, followed by %.</summary>
    public IEnumerable<KeyValuePair<string, TValue>> WithPrefix(string prefix, bool descending = false)
    {
        ArgumentNullException.ThrowIfNull(prefix);
        return Read(() =>
        {
            Native.IndexPrefixUtf16(Index, prefix, Collation.DirectionOf(descending), out var cursor);
            return cursor;
        });
    }

    private IEnumerable<KeyValuePair<string, TValue>> Read(Func<IndexCursorHandle> open)
    {
        IndexCursorHandle cursor;
        (int Version, int Count) opened;
        lock (Gate)
        {
            cursor = open();
            opened = (Slots.Version, Slots.Count);
        }

        using (cursor)
        {
            var batch = new ulong[BatchSize];
            var (position, count) = (BatchSize, BatchSize);
            while (TryRead(out var entry))
            {
                yield return entry;
            }

            bool TryRead(out KeyValuePair<string, TValue> entry)
            {
                lock (Gate)
                {
                    // The cursor would notice a change only at its next batch.
                    ObjectDisposedException.ThrowIf(Index.IsClosed, this);
                    if (opened != (Slots.Version, Slots.Count))
                    {
                        throw Changed();
                    }

                    if (position == BatchSize)
                    {
                        Native.IndexCursorRead(cursor, batch, out var read);
                        (position, count) = (0, (int)read);
                    }

                    entry = position < count ? Slots[(int)batch[position]] : default;
                    return position++ < count;
                }
            }
        }
    }
}
