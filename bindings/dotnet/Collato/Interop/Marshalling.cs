using System.Collections.Immutable;
using System.Text;

namespace Collato.Interop;

/// <summary>The forms in which strings and lists cross the C API.</summary>
internal static class Marshalling
{
    public static byte[] Utf8(string? text) => text is null ? [] : Encoding.UTF8.GetBytes(text);

    /// <summary>Copies a list whose accessor returns NULL past the end. The caller keeps its owner alive.</summary>
    public static ImmutableArray<TResult> ReadAll<TItem, TResult>(
        Func<nuint, TItem?> at, Func<TItem, nuint, TResult> read)
        where TItem : struct
    {
        var results = ImmutableArray.CreateBuilder<TResult>();
        for (nuint position = 0; at(position) is { } item; position++)
        {
            results.Add(read(item, position));
        }

        return results.DrainToImmutable();
    }

    /// <summary>Lays strings end to end. The string at a position stops before the end at that position.</summary>
    public static (string Units, nuint[] Ends) Pack(ReadOnlySpan<string> texts)
    {
        var ends = new nuint[texts.Length];
        nuint end = 0;
        for (var i = 0; i < texts.Length; i++)
        {
            var text = texts[i] ?? throw new ArgumentException($"The string at {i} is null.", nameof(texts));
            ends[i] = end += (nuint)text.Length;
        }

        return (string.Concat(texts), ends);
    }

    public static uint FlagIf<TFlag>(bool condition, TFlag flag)
        where TFlag : struct, Enum
        => condition ? Convert.ToUInt32(flag, provider: null) : 0;

    public static bool Has<TFlag>(this uint flags, TFlag flag)
        where TFlag : struct, Enum
        => (flags & FlagIf(true, flag)) != 0;
}
