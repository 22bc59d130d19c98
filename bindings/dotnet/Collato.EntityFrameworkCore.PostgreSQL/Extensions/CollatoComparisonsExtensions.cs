using System.Globalization;
using Collato;
using Collato.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Adds Collato's comparisons to a context that uses Npgsql.</summary>
public static class CollatoComparisonsExtensions
{
    /// <summary>
    /// Translates StringComparison and StringComparer, and has migrations prepare the server for them.
    /// </summary>
    /// <param name="optionsBuilder">The context's options, with UseNpgsql before or after.</param>
    /// <param name="configure">Sets the plug-in's options.</param>
    public static DbContextOptionsBuilder UseCollatoComparisons(
        this DbContextOptionsBuilder optionsBuilder, Action<CollatoComparisonsOptionsBuilder>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(optionsBuilder);
        var comparisons = new CollatoComparisonsOptionsBuilder(optionsBuilder).With(options => options);
        configure?.Invoke(comparisons);
        return optionsBuilder;
    }

    /// <inheritdoc cref="UseCollatoComparisons(DbContextOptionsBuilder, Action{CollatoComparisonsOptionsBuilder})"/>
    public static DbContextOptionsBuilder<TContext> UseCollatoComparisons<TContext>(
        this DbContextOptionsBuilder<TContext> optionsBuilder,
        Action<CollatoComparisonsOptionsBuilder>? configure = null)
        where TContext : DbContext
        => (DbContextOptionsBuilder<TContext>)UseCollatoComparisons((DbContextOptionsBuilder)optionsBuilder, configure);

    /// <summary>
    /// Has migrations create a collation that only queries use. Those of columns, of indexes and of the invariant
    /// culture are created anyway.
    /// </summary>
    /// <param name="modelBuilder">The model.</param>
    /// <param name="collation">One of Collato's names, such as "sv_SE_NOCASE".</param>
    public static ModelBuilder HasQueryCollation(this ModelBuilder modelBuilder, string collation)
    {
        ArgumentNullException.ThrowIfNull(modelBuilder);
        ServerAnnotations.AddCollations(modelBuilder.Model, [Collation.FromName(collation).Name]);
        return modelBuilder;
    }

    /// <summary>Has migrations create the collations for a culture's comparisons, with case and without.</summary>
    public static ModelBuilder HasQueryCulture(this ModelBuilder modelBuilder, CultureInfo culture)
        => modelBuilder
            .HasQueryCollation(Collation.FromCulture(culture).Name)
            .HasQueryCollation(Collation.FromCulture(culture, CompareOptions.IgnoreCase).Name);

    /// <summary>
    /// Makes an index for <see cref="StringComparison.Ordinal"/> serve order and ranges, not equality. A server needs
    /// another key for UTF-16 order. For every other comparison one index serves both.
    /// </summary>
    public static IndexBuilder ForOrdering(this IndexBuilder index)
    {
        ArgumentNullException.ThrowIfNull(index);
        return index.HasAnnotation(ServerAnnotations.ForOrdering, true);
    }

    /// <inheritdoc cref="ForOrdering(IndexBuilder)"/>
    public static IndexBuilder<TEntity> ForOrdering<TEntity>(this IndexBuilder<TEntity> index)
        => (IndexBuilder<TEntity>)ForOrdering((IndexBuilder)index);
}
