using System.Collections.Concurrent;
using System.Globalization;
using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>
/// A rule for comparing text, the very one that the database uses under the same name. It never changes, threads may
/// share it, and comparing and hashing allocate nothing.
/// </summary>
public sealed partial class Collation : StringComparer, IAlternateEqualityComparer<ReadOnlySpan<char>, string?>
{
    // By canonical name, so that it can't outgrow the collations in use whatever spellings are asked for.
    private static readonly ConcurrentDictionary<string, Collation> _named = new(Ordinal);

    private Collation(CollationHandle handle)
    {
        Handle = handle;
        Name = Native.CollationName(handle).ToString();
        StoredName = Native.CollationStoredName(handle).ToString();
    }

    /// <summary>The names of the built-in collations and of this machine's locales, without modifiers.</summary>
    public static IReadOnlyList<string> AvailableNames
    {
        get
        {
            Native.CollationList(out var names);
            return names.Take()!.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        }
    }

    /// <summary>The one spelling of its name that Collato prints, such as "tr_TR_NOCASE".</summary>
    public string Name { get; }

    /// <summary>Its name in a file. Keys and hashes that you store are valid for as long as this is the same.</summary>
    public string StoredName { get; }

    /// <summary>Never disposed of, because calls pass it without counting a reference.</summary>
    internal CollationHandle Handle { get; }

    /// <summary>The collation with a name in any spelling, such as "nocase", "de-DE" or "tr_TR_NOCASE".</summary>
    /// <exception cref="InvalidCollationException">There is none. The message suggests the nearest.</exception>
    public static Collation FromName(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (_named.TryGetValue(name, out var known))
        {
            return known;
        }

        Native.CollationOpen(Utf8(name), out var handle);
        return Share(handle);
    }

    /// <summary>The collation that compares as a culture's <see cref="CompareInfo"/> does.</summary>
    public static Collation FromCulture(CultureInfo culture, CompareOptions options = CompareOptions.None)
    {
        ArgumentNullException.ThrowIfNull(culture);
        options = Globalization.IsInvariant ? Globalization.AsOrdinal(options) : options;
        Native.CollationOpenCulture(Utf8(culture.CompareInfo.Name), (uint)options, out var handle);
        return Share(handle);
    }

    /// <summary>The collation that compares as a <see cref="StringComparison"/> does on this thread now.</summary>
    public static new Collation FromComparison(StringComparison comparisonType)
    {
        var request = new TranslationRequest(StringOperation.Order, comparisonType);
        return FromName(request.GetCollation()!);
    }

    /// <summary>A collation of your own, as CREATE COLLATION makes.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="locale">The locale that it starts from, which may carry modifiers. Empty is the root.</param>
    /// <param name="rules">ICU tailoring rules, such as "&amp;z &lt; a".</param>
    public static Collation FromRules(string name, string locale, string rules)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(locale);
        ArgumentNullException.ThrowIfNull(rules);
        Native.CollationOpenCustom(Utf8(name), Utf8(locale), Utf8(rules), out var handle);
        return new Collation(handle);
    }

    /// <summary>Whether two collations compare alike on this machine, as de_DE and en_US do.</summary>
    public bool HasSameRules(Collation other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return Native.CollationSameRules(Handle, other.Handle) != 0;
    }

    /// <inheritdoc/>
    public override int Compare(string? x, string? y)
        => ReferenceEquals(x, y) ? 0 : x is null ? -1 : y is null ? 1 : Native.CompareUtf16(Handle, x, y);

    /// <inheritdoc/>
    public override bool Equals(string? x, string? y) => x == y || Compare(x, y) == 0;

    /// <inheritdoc/>
    public override int GetHashCode(string obj)
    {
        ArgumentNullException.ThrowIfNull(obj);
        return GetHashCodeOf(obj);
    }

    /// <summary>A hash on which equal strings agree, the same in every process and from every language.</summary>
    public ulong GetStableHash(ReadOnlySpan<char> text) => Native.HashUtf16(Handle, text);

    /// <summary>Bytes whose order is that of the text.</summary>
    public byte[] GetSortKey(ReadOnlySpan<char> text)
    {
        Span<byte> small = stackalloc byte[256];
        if (TryGetSortKey(text, small, out var length))
        {
            return small[..length].ToArray();
        }

        var key = new byte[length];
        Native.SortKeyUtf16(Handle, text, key);
        return key;
    }

    /// <summary>Writes the text's sort key if it fits. <paramref name="length"/> is its size either way.</summary>
    public bool TryGetSortKey(ReadOnlySpan<char> text, Span<byte> destination, out int length)
    {
        length = checked((int)Native.SortKeyUtf16(Handle, text, destination));
        return length <= destination.Length;
    }

    /// <summary>Sorts strings in one native call, which makes each key once. Equal ones keep their order.</summary>
    public void Sort(Span<string> texts, bool descending = false)
    {
        var unsorted = texts.ToArray();
        var (units, ends) = Pack(unsorted);
        var order = new nuint[unsorted.Length];
        Native.SortUtf16(Handle, units, ends, DirectionOf(descending), order);
        for (var i = 0; i < order.Length; i++)
        {
            texts[i] = unsorted[order[i]];
        }
    }

    /// <summary>What SQL's <c>lower</c> gives: simple mappings, Turkish ones under a Turkish collation.</summary>
    public string ToLower(string text) => ChangeCase(text, NativeCase.Lower);

    /// <summary>What SQL's <c>upper</c> gives: simple mappings, Turkish ones under a Turkish collation.</summary>
    public string ToUpper(string text) => ChangeCase(text, NativeCase.Upper);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Collation other && StoredName == other.StoredName;

    /// <inheritdoc/>
    public override int GetHashCode() => StoredName.GetHashCode(StringComparison.Ordinal);

    /// <inheritdoc/>
    public override string ToString() => Name;

    bool IAlternateEqualityComparer<ReadOnlySpan<char>, string?>.Equals(ReadOnlySpan<char> alternate, string? other)
        => other is not null && Native.CompareUtf16(Handle, alternate, other) == 0;

    int IAlternateEqualityComparer<ReadOnlySpan<char>, string?>.GetHashCode(ReadOnlySpan<char> alternate)
        => GetHashCodeOf(alternate);

    string IAlternateEqualityComparer<ReadOnlySpan<char>, string?>.Create(ReadOnlySpan<char> alternate)
        => alternate.ToString();

    internal static NativeDirection DirectionOf(bool descending)
        => descending ? NativeDirection.Descending : NativeDirection.Ascending;

    /// <summary>Like .NET's own hash codes, it differs between processes.</summary>
    internal int GetHashCodeOf(ReadOnlySpan<char> text)
    {
        var hash = GetStableHash(text);
        return HashCode.Combine((uint)hash, (uint)(hash >> 32));
    }

    private static Collation Share(CollationHandle handle)
    {
        var opened = new Collation(handle);
        return _named.GetOrAdd(opened.Name, opened);
    }

    private string ChangeCase(string text, NativeCase wanted)
    {
        ArgumentNullException.ThrowIfNull(text);
        return string.Create(
            text.Length,
            (Handle, wanted, text),
            static (result, call) => Native.ChangeCaseUtf16(call.Handle, call.wanted, call.text, result));
    }
}
