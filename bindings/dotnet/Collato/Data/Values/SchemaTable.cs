using System.Data;
using System.Data.Common;
using System.Globalization;
using Collato.Interop;
using SQLitePCL;

namespace Collato;

/// <summary>Describes a result's columns in ADO.NET's form, which DataTable.Load and GetColumnSchema read.</summary>
internal static class SchemaTable
{
    private const string DataTypeName = "DataTypeName";
    private const string IsUniqueSql = """
        SELECT count(*) FROM pragma_index_list($table, $schema) AS list
        WHERE list."unique" AND NOT list.partial
          AND (SELECT min(name IS $column) FROM pragma_index_info(list.name, $schema))
        """;

    public static DataTable Describe(CollatoDataReader reader, StatementHandle statement, CollatoConnection connection)
    {
        var table = Empty();
        for (var ordinal = 0; ordinal < reader.FieldCount; ordinal++)
        {
            var source = new Source(
                Part(NativeNamePart.Schema), Part(NativeNamePart.Table), Part(NativeNamePart.Column));
            var row = table.Rows.Add();
            row[SchemaTableColumn.ColumnName] = reader.GetName(ordinal);
            row[SchemaTableColumn.ColumnOrdinal] = ordinal;
            row[SchemaTableColumn.ColumnSize] = -1;
            row[SchemaTableColumn.DataType] = reader.GetFieldType(ordinal);
            row[DataTypeName] = reader.GetDataTypeName(ordinal);
            row[SchemaTableOptionalColumn.BaseServerName] = connection.DataSource;
            row[SchemaTableColumn.IsAliased] = source.Column != reader.GetName(ordinal);
            row[SchemaTableColumn.IsExpression] = source.Column is null;
            if (source.Column is not null)
            {
                DescribeSource(row, source, connection);
            }

            string? Part(NativeNamePart part)
                => Native.StatementColumnSource(statement, (nuint)ordinal, part).ToStringOrNull();
        }

        return table;
    }

    private static void DescribeSource(DataRow row, Source source, CollatoConnection connection)
    {
        var isAliased = (bool)row[SchemaTableColumn.IsAliased];
        row[SchemaTableOptionalColumn.BaseCatalogName] = source.Schema;
        row[SchemaTableColumn.BaseTableName] = source.Table;
        row[SchemaTableColumn.BaseColumnName] = source.Column;
        row[SchemaTableColumn.IsUnique] = !isAliased && IsUnique(source, connection);

        // This fails for a table-valued function, of which nothing more is known.
        if (raw.SQLITE_OK == raw.sqlite3_table_column_metadata(
            connection.Handle, source.Schema, source.Table, source.Column, out string _, out string _,
            out var notNull, out var isKey, out var isAutoIncrement))
        {
            row[SchemaTableColumn.AllowDBNull] = isAliased || notNull == 0;
            row[SchemaTableColumn.IsKey] = isKey != 0;
            row[SchemaTableOptionalColumn.IsAutoIncrement] = isAutoIncrement != 0;
        }
    }

    private static bool IsUnique(Source source, CollatoConnection connection)
    {
        using var command = connection.CreateCommand();
        command.CommandText = IsUniqueSql;
        command.Parameters.AddWithValue("$schema", source.Schema);
        command.Parameters.AddWithValue("$table", source.Table);
        command.Parameters.AddWithValue("$column", source.Column);
        return command.ExecuteScalar() is > 0L;
    }

    private static DataTable Empty() => new("SchemaTable")
    {
        Locale = CultureInfo.InvariantCulture,
        Columns =
        {
            { SchemaTableColumn.ColumnName, typeof(string) },
            { SchemaTableColumn.ColumnOrdinal, typeof(int) },
            { SchemaTableColumn.ColumnSize, typeof(int) },
            { SchemaTableColumn.NumericPrecision, typeof(short) },
            { SchemaTableColumn.NumericScale, typeof(short) },
            { SchemaTableColumn.DataType, typeof(Type) },
            { DataTypeName, typeof(string) },
            { SchemaTableOptionalColumn.BaseServerName, typeof(string) },
            { SchemaTableOptionalColumn.BaseCatalogName, typeof(string) },
            { SchemaTableColumn.BaseSchemaName, typeof(string) },
            { SchemaTableColumn.BaseTableName, typeof(string) },
            { SchemaTableColumn.BaseColumnName, typeof(string) },
            { SchemaTableColumn.AllowDBNull, typeof(bool) },
            { SchemaTableColumn.IsAliased, typeof(bool) },
            { SchemaTableColumn.IsExpression, typeof(bool) },
            { SchemaTableColumn.IsKey, typeof(bool) },
            { SchemaTableColumn.IsLong, typeof(bool) },
            { SchemaTableColumn.IsUnique, typeof(bool) },
            { SchemaTableOptionalColumn.IsAutoIncrement, typeof(bool) },
        },
    };

    private sealed record Source(string? Schema, string? Table, string? Column);
}
