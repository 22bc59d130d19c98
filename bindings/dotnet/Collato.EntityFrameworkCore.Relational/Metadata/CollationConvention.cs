using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Metadata.Conventions;
using Microsoft.EntityFrameworkCore.Metadata.Conventions.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

internal sealed class CollationConventionPlugin(Dialect dialect, IRelationalTypeMappingSource mappings)
    : IConventionSetPlugin
{
    public ConventionSet ModifyConventions(ConventionSet conventionSet)
    {
        conventionSet.Add(new CollationConvention(dialect, mappings));
        return conventionSet;
    }
}

/// <summary>
/// Writes each property's and index's collation into the finished model, where migrations see it, and makes the change
/// tracker match keys as the database does.
/// </summary>
internal sealed class CollationConvention(Dialect dialect, IRelationalTypeMappingSource mappings)
    : IModelFinalizingConvention
{
    public void ProcessModelFinalizing(
        IConventionModelBuilder modelBuilder, IConventionContext<IConventionModelBuilder> context)
    {
        var model = modelBuilder.Metadata;
        var texts = model.GetEntityTypes().SelectMany(DeclaredProperties).Where(IsText).ToList();
        var fallback = model.GetCollation() is { } name && IsForColumns(name, model) ? name : null;

        // All are worked out before any is set, so that the order of properties doesn't matter.
        var collations = texts.Select(property => InheritedCollation(property) ?? fallback).ToList();
        foreach (var (property, collation) in texts.Zip(collations).Where(each => each.Second is not null))
        {
            property.Builder.UseCollation(collation);
        }

        texts.ForEach(MatchUnderCollation);
        foreach (var index in model.GetEntityTypes().SelectMany(type => type.GetDeclaredIndexes()))
        {
            ChooseCollation(index);
        }

        dialect.FinishModel(model);
    }

    private static IEnumerable<IConventionProperty> DeclaredProperties(IConventionTypeBase type)
        => type.IsMappedToJson()
            ? []
            : type.GetDeclaredProperties().Concat(
                type.GetDeclaredComplexProperties().SelectMany(complex => DeclaredProperties(complex.ComplexType)));

    /// <summary>A foreign key takes its principal's, or else a join would compare them differently each way.</summary>
    private static string? InheritedCollation(IConventionProperty property)
        => property.GetCollation()
            ?? property.GetPrincipals().Select(principal => principal.GetCollation())
                .FirstOrDefault(name => name != null);

    /// <summary>A server's own name on the model is the collation of the whole database, and stays that.</summary>
    private bool IsForColumns(string name, IConventionModel model)
        => dialect.Database.Dialect == SqlDialect.Sqlite || dialect.FindCollation(name, model) is not null;

    private RelationalTypeMapping? MappingOf(IConventionProperty property)
        => property.FindRelationalTypeMapping() ?? mappings.FindMapping((IProperty)property);

    private bool IsText(IConventionProperty property) => MappingOf(property)?.StoresText() ?? false;

    /// <summary>
    /// Only the key comparer changes: it matches keys and splits groups. Edits are found by the value comparer, so one
    /// of case alone is still saved.
    /// </summary>
    private void MatchUnderCollation(IConventionProperty property)
    {
        if (property.GetCollation() is not { } name
            || dialect.FindKeyCollation(name, property.DeclaringType.Model) is not { } collation)
        {
            return;
        }

        var stored = KeyComparers.ForStoredValues(property, collation);
        property.Builder.HasTypeMapping(MappingOf(property)!.WithKeysUnder(collation, stored));
        property.Builder.HasProviderValueComparer(stored);
    }

    private void ChooseCollation(IConventionIndex index)
    {
        if (index.RemoveAnnotation(AnnotationNames.Comparison)?.Value is not StringRule rule)
        {
            return;
        }

        if (rule.IsCurrentCulture && rule.Name is null && dialect.Mapping == ComparisonMapping.Exact)
        {
            throw new InvalidOperationException(
                $"The index {index.DisplayName()} of {index.DeclaringEntityType.DisplayName()} is for {rule.Rule}, but "
                + "an index serves one culture. Name it, as in ForComparison(comparison, new CultureInfo(\"de-DE\")).");
        }

        if (dialect.Request(StringOperation.Order, rule).GetCollation() is { Length: > 0 } collation)
        {
            var collations = index.Properties.Select(property => IsText(property) ? collation : null).ToArray();
            ((IMutableIndex)index).SetAnnotation(RelationalAnnotationNames.Collation, collations);
        }
    }
}
