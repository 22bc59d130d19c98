using Microsoft.EntityFrameworkCore.Metadata;

namespace Collato.EntityFrameworkCore;

/// <summary>The annotations of an index, in a model and in a migration. Users' snapshots hold these names.</summary>
internal static class AnnotationNames
{
    /// <summary>The name of an <see cref="IndexKind"/>.</summary>
    public const string Kind = "Collato:IndexKind";

    /// <summary>A <see cref="StringRule"/>, which is gone by the time that the model is finished.</summary>
    public const string Comparison = "Collato:Comparison";

    public static IndexKind GetKind(this IReadOnlyAnnotatable index)
        => index[Kind] is string name ? Enum.Parse<IndexKind>(name, ignoreCase: true) : IndexKind.BTree;

    /// <summary>The collation that an index names for one of its columns, if any.</summary>
    public static string? GetCollationAt(this IReadOnlyAnnotatable index, int position)
        => (index[RelationalAnnotationNames.Collation] as IEnumerable<string?>)?.ElementAtOrDefault(position)
            is { Length: > 0 } name ? name : null;
}
