using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Migrations;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Creates the helpers and collations, and gives columns and indexes the server's form of a collation.
/// </summary>
internal sealed class ServerMigrationsSqlGenerator(
    MigrationsSqlGeneratorDependencies dependencies,
    INpgsqlSingletonOptions npgsql,
    Dialect dialect,
    IDiagnosticsLogger<DbLoggerCategory.Query> logger)
    : NpgsqlMigrationsSqlGenerator(dependencies, npgsql)
{
    private readonly ServerDialect _server = (ServerDialect)dialect;

    public override IReadOnlyList<MigrationCommand> Generate(
        IReadOnlyList<MigrationOperation> operations,
        IModel? model = null,
        MigrationsSqlGenerationOptions options = MigrationsSqlGenerationOptions.Default)
    {
        operations = ServerIndexRenewal.Plan(operations, model, _server);

        // A migration keeps its operations and may be generated again, so they get their own names back.
        var named = operations.SelectMany(ColumnsOf).Select(column => (column, column.Collation)).ToList();
        try
        {
            return base.Generate([.. operations.SelectMany(operation => Prepare(operation, model))], model, options);
        }
        finally
        {
            named.ForEach(each => each.column.Collation = each.Collation);
        }
    }

    protected override void Generate(
        CreateIndexOperation operation, IModel? model, MigrationCommandListBuilder builder, bool terminate = true)
    {
        var table = model?.GetRelationalModel().FindTable(operation.Table, operation.Schema);
        var terms = operation.Columns.Select((name, i) => ServerIndex.TermOf(operation, i, name, table, _server))
            .ToList();
        var standIn = StandIn(operation, terms, model);

        // Npgsql writes all the options of an index but has no way to take an expression, so it is given placeholders.
        var written = new MigrationCommandListBuilder(Dependencies);
        base.Generate(standIn, model, written, terminate: true);
        var command = written.GetCommandList().Single();
        var sql = command.CommandText;
        foreach (var (position, term) in terms.Index())
        {
            var placeholder = Dependencies.SqlGenerationHelper.DelimitIdentifier(Placeholder(position));
            sql = sql.Replace(placeholder, term?.Key, StringComparison.Ordinal);
        }

        builder.Append(terminate ? sql : sql.TrimEnd().TrimEnd(';'));
        if (terminate)
        {
            EndStatement(builder, command.TransactionSuppressed);
        }
    }

    private static string Placeholder(int position) => $"Collato's term {position}";

    private static IEnumerable<ColumnOperation> ColumnsOf(MigrationOperation operation) => operation switch
    {
        CreateTableOperation table => table.Columns,
        AlterColumnOperation column => [column, column.OldColumn],
        ColumnOperation column => [column],
        _ => [],
    };

    /// <summary>The operation with the server's collations, and a placeholder for each column that has a key.</summary>
    private CreateIndexOperation StandIn(
        CreateIndexOperation operation, List<(string Key, string Collation)?> terms, IModel? model)
    {
        var standIn = new CreateIndexOperation
        {
            Name = operation.Name,
            Schema = operation.Schema,
            Table = operation.Table,
            Columns = [.. operation.Columns.Select((name, i) => terms[i] is null ? name : Placeholder(i))],
            IsUnique = operation.IsUnique,
            IsDescending = operation.IsDescending,
            Filter = operation.Filter,
        };
        standIn.AddAnnotations(operation.GetAnnotations());
        standIn[RelationalAnnotationNames.Collation] = terms
            .Select((term, i) => term?.Collation ?? _server.ForeignName(operation.GetCollationAt(i), model)).ToArray();
        standIn[NpgsqlAnnotationNames.IndexMethod] ??= ServerIndex.IsHash(operation, operation.IsUnique, terms.Count)
            ? "hash"
            : null;
        return standIn;
    }

    /// <summary>The operation, after whatever it needs the server to have.</summary>
    private IEnumerable<MigrationOperation> Prepare(MigrationOperation operation, IModel? model)
    {
        var statements = new List<string>();
        if (operation is AlterDatabaseOperation { OldDatabase: var old })
        {
            if (operation[ServerAnnotations.Helpers] is { } helpers && !helpers.Equals(old[ServerAnnotations.Helpers]))
            {
                statements.Add(PostgresTarget.CreateHelpersSql());
            }

            var added = ServerAnnotations.CollationsOf(operation).Except(ServerAnnotations.CollationsOf(old));
            statements.AddRange(added.Select(name => _server.Target(Collation.FromName(name)).CreateCollationSql()));
        }

        foreach (var column in ColumnsOf(operation))
        {
            var isOld = operation is AlterColumnOperation && column != operation;
            GiveNearestCollation(column, model, isOld ? null : statements);
        }

        var needed = statements.Where(sql => sql != "").Distinct();
        return [.. needed.Select(sql => new SqlOperation { Sql = sql }), operation];
    }

    /// <summary>
    /// With <paramref name="statements"/>, also creates it, which a migration written by hand relies on.
    /// </summary>
    private void GiveNearestCollation(ColumnOperation column, IModel? model, List<string>? statements)
    {
        if (column.Collation is not { } name || _server.FindCollation(name, model) is not { } collation)
        {
            return;
        }

        var target = _server.Target(collation);
        column.Collation = target.GetServerCollation(out var differences);
        if (statements is not null)
        {
            statements.Add(target.CreateCollationSql());
            logger.ReportAll(
                differences.Select(each => each with { Message = $"{column.Table}.{column.Name}: {each.Message}" }));
        }
    }
}
