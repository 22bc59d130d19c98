using System.Data.Common;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>An SQLite file behind the engine's front end, which has every collation by its own name.</summary>
internal sealed class EmbeddedDialect(IDbContextOptions options) : Dialect(options)
{
    public override CatalogDatabase Database { get; } = new();

    public override CatalogCollation DescribeForeignCollation(string name, IModel model)
        => new(name, CollationProvider.Application);

    public override SqlExpression EqualOrBothNull(ISqlExpressionFactory sql, SqlExpression left, SqlExpression right)
        => sql.Equal(
            sql.Function(CollatoQuerySqlGenerator.Is, [left, right], nullable: false, [false, false], typeof(bool)),
            sql.Constant(true));

    public override IEnumerable<Diagnostic> Check(Catalog model, DbConnection connection)
    {
        var embedded = (CollatoConnection)connection;
        var schema = embedded.CheckSchema().Diagnostics.Where(found => found.Severity != DiagnosticSeverity.Note);
        return [.. model.CompareWith(embedded.GetCatalog()), .. schema];
    }

    /// <summary>
    /// The usual case is a file of the SQLite provider, whose NOCASE knows only ASCII though the model reads the same.
    /// Looking costs little here, and happens only while a query is compiled.
    /// </summary>
    public override IReadOnlyList<Diagnostic> FindMismatches(Operand column, Catalog model, DbContext context)
    {
        var database = context.Database;
        if (string.IsNullOrEmpty(database.GetConnectionString())
            || !context.GetService<IRelationalDatabaseCreator>().Exists())
        {
            return [];
        }

        database.OpenConnection();
        try
        {
            var connection = (CollatoConnection)database.GetDbConnection();
            var expected = model.GetTable(column.Table!).Columns.First(each => each.Name == column.Column);
            if (CollationOf(column, connection) is not { } actual || actual == expected.Collation)
            {
                return [];
            }

            return new Catalog([new CatalogTable(column.Table!) { Columns = [expected] }])
                .CompareWith(connection.GetCatalog());
        }
        finally
        {
            database.CloseConnection();
        }
    }

    private static string? CollationOf(Operand column, CollatoConnection connection)
    {
        using var command = connection.CreateCommand();
        command.CommandText = """
            SELECT collation FROM collato_columns
            WHERE table_name = @table COLLATE SQLITE_NOCASE AND column_name = @column COLLATE SQLITE_NOCASE
            """;
        command.Parameters.AddWithValue("@table", column.Table);
        command.Parameters.AddWithValue("@column", column.Column);
        return command.ExecuteScalar() as string;
    }
}
