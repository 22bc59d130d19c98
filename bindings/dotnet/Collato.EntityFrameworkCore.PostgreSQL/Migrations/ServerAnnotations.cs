using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata.Internal;

namespace Collato.EntityFrameworkCore;

/// <summary>What a model says that its server needs. A change to one of these makes a migration.</summary>
internal static class ServerAnnotations
{
    /// <summary>On a model: a fingerprint of the helper functions.</summary>
    public const string Helpers = "Collato:Helpers";

    /// <summary>On a model: the engine's collations that it uses, in order, with commas between.</summary>
    public const string Collations = "Collato:Collations";

    /// <summary>On an index: true if it is for order.</summary>
    public const string ForOrdering = "Collato:ForOrdering";

    public static string HelpersVersion
        => field ??= Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes(PostgresTarget.CreateHelpersSql())), 0, 4);

    public static string[] CollationsOf(IReadOnlyAnnotatable model) => (model[Collations] as string)?.Split(',') ?? [];

    public static void AddCollations(IMutableModel model, IEnumerable<string> names)
        => model[Collations] = string.Join(',', CollationsOf(model).Union(names).Order(StringComparer.Ordinal));
}

/// <summary>Carries our annotations from a model into migrations.</summary>
internal sealed class ServerAnnotationProvider(RelationalAnnotationProviderDependencies dependencies)
    : NpgsqlAnnotationProvider(dependencies)
{
    public override IEnumerable<IAnnotation> For(IRelationalModel model, bool designTime)
        => base.For(model, designTime).Concat(
            Find(model.Model, designTime, ServerAnnotations.Helpers, ServerAnnotations.Collations));

    public override IEnumerable<IAnnotation> For(ITableIndex index, bool designTime)
        => base.For(index, designTime).Concat(
            Find(index.MappedIndexes.First(), designTime, AnnotationNames.Kind, ServerAnnotations.ForOrdering));

    private static IEnumerable<IAnnotation> Find(IAnnotatable source, bool designTime, params string[] names)
        => designTime ? names.Select(source.FindAnnotation).OfType<IAnnotation>() : [];
}
