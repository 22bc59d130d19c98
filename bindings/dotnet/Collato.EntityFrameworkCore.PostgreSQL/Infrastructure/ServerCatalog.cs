using System.Data.Common;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Reads a server's tables and indexes through the context's own connection, so that libpq isn't needed.
/// </summary>
internal static class ServerCatalog
{
    private const string UsersTables = """
        JOIN pg_namespace AS space ON space.oid = owner.relnamespace
        WHERE owner.relkind IN ('r', 'p') AND space.nspname !~ '^(pg_|information_schema$)'
        """;

    private const string Columns = $"""
        SELECT space.nspname, owner.relname, attname, format_type(atttypid, atttypmod),
               (SELECT collname FROM pg_collation WHERE oid = attcollation)
        FROM pg_class AS owner JOIN pg_attribute ON attrelid = owner.oid AND attnum > 0 AND NOT attisdropped
        {UsersTables}
        ORDER BY space.nspname <> current_schema(), space.nspname, owner.relname, attnum
        """;

    private const string Terms = $"""
        SELECT space.nspname, owner.relname, own.relname,
               CASE WHEN indisprimary THEN '{nameof(IndexRole.PrimaryKey)}'
                    WHEN EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND contype = 'u')
                    THEN '{nameof(IndexRole.UniqueConstraint)}'
                    WHEN indisunique THEN '{nameof(IndexRole.UniqueIndex)}' ELSE '{nameof(IndexRole.Index)}' END,
               (SELECT amname FROM pg_am WHERE oid = own.relam), pg_get_expr(indpred, indrelid),
               (SELECT attname FROM pg_attribute WHERE attrelid = indrelid AND attnum = indkey[term]),
               pg_get_indexdef(indexrelid, term + 1, true),
               (SELECT collname FROM pg_collation WHERE oid = indcollation[term])
        FROM pg_index CROSS JOIN generate_series(0, indnkeyatts - 1) AS term
        JOIN pg_class AS own ON own.oid = indexrelid JOIN pg_class AS owner ON owner.oid = indrelid
        {UsersTables}
        ORDER BY own.relname, term
        """;

    public static Catalog Read(DbConnection connection, CatalogDatabase database)
    {
        var terms = Query(connection, Terms).ToLookup(row => (Schema: row[0], Table: row[1]));
        var tables = Query(connection, Columns).GroupBy(row => (Schema: row[0], Table: row[1])).Select(
            columns => new CatalogTable(columns.Key.Table!)
            {
                Schema = columns.Key.Schema,
                Columns = [.. columns.Select(row => new CatalogColumn(row[2]!, row[3], row[4]))],
                Indexes = [.. terms[columns.Key].GroupBy(row => row[2]).Select(ToIndex)],
            });
        return new Catalog(tables, database: database);
    }

    private static CatalogIndex ToIndex(IGrouping<string?, string?[]> terms)
    {
        var described = terms.Select(
            row => new CatalogTerm(row[6], row[8]) { Expression = row[6] is null ? row[7] : null });
        var first = terms.First();
        return new CatalogIndex(terms.Key!, [.. described])
        {
            Role = Enum.Parse<IndexRole>(first[3]!),
            Kind = first[4] == "hash" ? IndexKind.Hash : IndexKind.BTree,
            Condition = first[5],
        };
    }

    private static List<string?[]> Query(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        var rows = new List<string?[]>();
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(field => reader.GetValue(field) as string)]);
        }

        return rows;
    }
}
