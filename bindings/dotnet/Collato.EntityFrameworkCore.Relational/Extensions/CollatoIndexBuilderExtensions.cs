using System.Globalization;
using Collato;
using Collato.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Gives an index a collation and a kind.</summary>
public static class CollatoIndexBuilderExtensions
{
    /// <summary>Indexes each property under a collation other than its own.</summary>
    /// <param name="index">The index.</param>
    /// <param name="collations">One for each property, in order. Null, or none, keeps a property's own.</param>
    public static IndexBuilder UseCollation(this IndexBuilder index, params ReadOnlySpan<string?> collations)
    {
        ArgumentNullException.ThrowIfNull(index);
        if (collations.Length > index.Metadata.Properties.Count)
        {
            throw new ArgumentException(
                $"The index {index.Metadata.DisplayName()} has fewer properties than the {collations.Length} "
                + "collations that it was given.",
                nameof(collations));
        }

        index.Metadata.RemoveAnnotation(AnnotationNames.Comparison);
        return index.HasAnnotation(RelationalAnnotationNames.Collation, collations.ToArray());
    }

    // Npgsql has a method of this name that sets the same annotation. The span makes a call unambiguous in a project
    // that has both.

    /// <inheritdoc cref="UseCollation(IndexBuilder, ReadOnlySpan{string})"/>
    public static IndexBuilder<TEntity> UseCollation<TEntity>(
        this IndexBuilder<TEntity> index, params ReadOnlySpan<string?> collations)
        => (IndexBuilder<TEntity>)UseCollation((IndexBuilder)index, collations);

    /// <summary>Chooses how the index stores text: as it is, as a hash or as a sort key.</summary>
    public static IndexBuilder HasKind(this IndexBuilder index, IndexKind kind)
    {
        ArgumentNullException.ThrowIfNull(index);
        return Enum.IsDefined(kind)
            ? index.HasAnnotation(AnnotationNames.Kind, kind.ToString())
            : throw new ArgumentOutOfRangeException(nameof(kind), kind, "This is no kind of index.");
    }

    /// <inheritdoc cref="HasKind(IndexBuilder, IndexKind)"/>
    public static IndexBuilder<TEntity> HasKind<TEntity>(this IndexBuilder<TEntity> index, IndexKind kind)
        => (IndexBuilder<TEntity>)HasKind((IndexBuilder)index, kind);

    /// <summary>Makes the index serve queries that compare its text properties by a comparison.</summary>
    /// <param name="index">The index.</param>
    /// <param name="comparison">As queries name it.</param>
    /// <param name="culture">
    /// For a comparison by the current culture, the one that will be current. A model must not depend on the machine
    /// that builds it, so only the simple mapping can do without.
    /// </param>
    public static IndexBuilder ForComparison(
        this IndexBuilder index, StringComparison comparison, CultureInfo? culture = null)
        => index.ForRule(StringRule.Of(comparison) with { Name = culture?.CompareInfo.Name });

    /// <inheritdoc cref="ForComparison(IndexBuilder, StringComparison, CultureInfo)"/>
    public static IndexBuilder<TEntity> ForComparison<TEntity>(
        this IndexBuilder<TEntity> index, StringComparison comparison, CultureInfo? culture = null)
        => (IndexBuilder<TEntity>)ForComparison((IndexBuilder)index, comparison, culture);

    /// <summary>Makes the index serve queries that compare its text properties by a culture and options.</summary>
    public static IndexBuilder ForComparison(this IndexBuilder index, CultureInfo culture, CompareOptions options)
    {
        ArgumentNullException.ThrowIfNull(culture);
        return index.ForRule(StringRule.Of(culture.CompareInfo, options));
    }

    /// <inheritdoc cref="ForComparison(IndexBuilder, CultureInfo, CompareOptions)"/>
    public static IndexBuilder<TEntity> ForComparison<TEntity>(
        this IndexBuilder<TEntity> index, CultureInfo culture, CompareOptions options)
        => (IndexBuilder<TEntity>)ForComparison((IndexBuilder)index, culture, options);

    /// <summary>The collation depends on the context's mapping, so a convention chooses it later.</summary>
    private static IndexBuilder ForRule(this IndexBuilder index, StringRule rule)
    {
        ArgumentNullException.ThrowIfNull(index);
        return index.HasAnnotation(AnnotationNames.Comparison, rule);
    }
}
