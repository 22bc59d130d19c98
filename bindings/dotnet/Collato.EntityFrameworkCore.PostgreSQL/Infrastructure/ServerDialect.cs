using System.Data.Common;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Query.Expressions.Internal;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// A stock PostgreSQL server, which has the engine's collations only as migrations have created them.
/// </summary>
internal sealed class ServerDialect(IDbContextOptions options, INpgsqlSingletonOptions npgsql) : Dialect(options)
{
    // From PostgreSQL 16 on, every server has a collation of this name. Only in capitals is it ours.
    private const string ServersUnicode = "unicode";

    public override CatalogDatabase Database { get; } = new(
        SqlDialect.PostgreSql, npgsql.IsPostgresVersionSet ? npgsql.PostgresVersion.Major * 10000 : 0)
    {
        HasHelpers = true,
    };

    public override bool ConvertsElements => true;

    public PostgresTarget Target(Collation collation) => new(collation.Name) { ServerVersion = Database.ServerVersion };

    /// <summary>The name if it is one of the server's own, and otherwise null.</summary>
    public string? ForeignName(string? name, IReadOnlyModel? model)
        => name is not null && FindCollation(name, model) is null ? name : null;

    public override Collation? FindCollation(string name, IReadOnlyModel? model)
        => name == ServersUnicode
            || name.EndsWith("-x-icu", StringComparison.Ordinal)
            || name.Contains('.', StringComparison.Ordinal)
            || model?.GetCollations().Any(defined => defined.Name == name) == true
                ? null
                : FindBuiltInCollation(name);

    /// <summary>Where a column gets only the nearest collation, that is the ICU locale that creates it.</summary>
    public override Collation? FindKeyCollation(string name, IReadOnlyModel? model)
    {
        if (FindCollation(name, model) is not { } collation)
        {
            return null;
        }

        var target = Target(collation);
        target.GetServerCollation(out var differences);
        return differences is []
            ? collation
            : Collation.FromName(target.CreateCollationSql().Split('\'') is [_, var locale, ..] ? locale : "BINARY");
    }

    public override CatalogCollation? DescribeForeignCollation(string name, IModel model)
    {
        var defined = model.GetCollations().FirstOrDefault(each => each.Name == name);
        var described = new CatalogCollation(name, CollationProvider.Icu)
        {
            ServerName = name,
            IsNondeterministic = defined?.IsDeterministic == false,
        };

        // Of any other name, the engine knows as much as we do.
        return defined is not null || name == ServersUnicode ? described : null;
    }

    public override IEnumerable<Diagnostic> Check(Catalog model, DbConnection connection)
        => model.CompareWith(ServerCatalog.Read(connection, Database));

    public override void FinishModel(IConventionModel model)
    {
        // The history table has a model of its own, and is created before the first migration.
        if (model.FindEntityType(typeof(HistoryRow)) is not null)
        {
            return;
        }

        if (model.GetCollation() is { } fallback && FindCollation(fallback, model) is not null)
        {
            // Its columns have it by now, and CREATE DATABASE wouldn't know it.
            ((IMutableModel)model).SetCollation(null);
        }

        var types = model.GetEntityTypes().ToList();
        var ofColumns = types.SelectMany(type => ((IEntityType)type).GetFlattenedProperties())
            .Select(property => property.GetCollation());
        var ofIndexes = types.SelectMany(type => type.GetIndexes()).SelectMany(index => index.GetCollation() ?? []);
        var used = ofColumns.Concat(ofIndexes).OfType<string>().Select(name => FindCollation(name, model))
            .OfType<Collation>();
        StringComparison[] invariant = [StringComparison.InvariantCulture, StringComparison.InvariantCultureIgnoreCase];
        ServerAnnotations.AddCollations(
            (IMutableModel)model, used.Concat(invariant.Select(Collation.FromComparison)).Select(each => each.Name));
        model.SetAnnotation(ServerAnnotations.Helpers, ServerAnnotations.HelpersVersion);
    }

    public override CatalogIndex DescribeIndex(CatalogIndex described, ITableIndex index) => described with
    {
        Kind = ServerIndex.IsHash(index, index.IsUnique, index.Columns.Count) ? IndexKind.Hash : IndexKind.BTree,
        Terms = [.. described.Terms.Select((term, position) => DescribeTerm(term, index, position))],
    };

    /// <summary>The server can hash neither an OR nor IS NOT DISTINCT FROM.</summary>
    public override SqlExpression EqualOrBothNull(ISqlExpressionFactory sql, SqlExpression left, SqlExpression right)
        => sql.AndAlso(
            sql.Equal(sql.Coalesce(left, sql.Constant("")), sql.Coalesce(right, sql.Constant(""))),
            sql.Equal(sql.IsNull(left), sql.IsNull(right)));

    public override bool IsDistinctAggregate(SqlFunctionExpression call)
        => call is PgFunctionExpression { IsAggregateDistinct: true };

    public override SqlExpression Collate(
        SqlExpression text, string name, ModelCatalog model, Action<Diagnostic> report)
    {
        if (FindCollation(name, model.Model) is not { } collation)
        {
            return base.Collate(text, name, model, report);
        }

        var nearest = Target(collation).GetServerCollation(out var differences);
        if (differences is [var difference, ..] && !AllowsInexact)
        {
            throw new InvalidOperationException(
                $"The query can't be translated: {difference.Message}. Pass a StringComparison or a StringComparer "
                + $"in place of the collation {name}, or call AllowInexact() in UseCollatoComparisons.");
        }

        differences.Concat(Undeclared(collation, model)).ToList().ForEach(report);
        return new CollateExpression(text, nearest);
    }

    public override IEnumerable<Diagnostic> Review(
        Translation translation, TranslationRequest request, IReadOnlyList<Operand> operands, ModelCatalog model)
    {
        var found = translation.Diagnostics.Select(each => WithIndexAsFix(each, translation, request, operands));
        return translation.Traits.HasFlag(TranslationTraits.NeedsCollation)
            ? found.Concat(Undeclared(Collation.FromName(translation.Collation!), model))
            : found;
    }

    /// <summary>A server's column can't take most of our collations, so the cure for a mismatch is an index.</summary>
    private static Diagnostic WithIndexAsFix(
        Diagnostic diagnostic, Translation translation, TranslationRequest request, IReadOnlyList<Operand> operands)
    {
        var column = operands.FirstOrDefault(each => diagnostic.SchemaObject == $"column {each.Table}.{each.Column}");
        if (diagnostic is not { Code: DiagnosticCode.HostMismatch, Fix: not null } || column?.HostMember is null)
        {
            return diagnostic.WithFixInCSharp();
        }

        var (type, member, collation) = (column.HostType, column.HostMember, translation.Collation);
        var isForOrder = collation == "ORDINAL" && request.Options.HasFlag(TranslationOptions.HostNulls);
        return diagnostic.WithFix(
            $"modelBuilder.Entity<{type}>().HasIndex(e => e.{member}, \"IX_{type}_{member}_{collation}\")"
            + $".UseCollation(\"{collation}\"){(isForOrder ? ".ForOrdering()" : "")};");
    }

    /// <summary>An expression is spelt as the server prints it, so that it equals the one that is read back.</summary>
    private CatalogTerm DescribeTerm(CatalogTerm term, ITableIndex index, int position)
    {
        var column = index.Columns[position];
        if (ServerIndex.TermOf(index, position, column.Name, index.Table, this) is not var (key, collation))
        {
            return term with { Collation = ForeignName(term.Collation, index.Table.Model.Model) };
        }

        var spelt = key.Trim('"') == column.Name ? null : ServerIndex.AsPrinted(key, column.StoreType);
        return term with { Column = spelt is null ? column.Name : null, Expression = spelt, Collation = collation };
    }

    /// <summary>It is only a warning, because the collation may have been created by other means.</summary>
    private IEnumerable<Diagnostic> Undeclared(Collation collation, ModelCatalog model)
    {
        if (!ServerAnnotations.CollationsOf(model.Model).Contains(collation.Name)
            && Target(collation).CreateCollationSql() != "")
        {
            var message = $"the query needs the collation {collation.Name}, which no migration of this model creates";
            yield return new Diagnostic(DiagnosticCode.ModelMismatch, DiagnosticSeverity.Warning, message)
                .WithFix($"modelBuilder.HasQueryCollation(\"{collation.Name}\");");
        }
    }
}
