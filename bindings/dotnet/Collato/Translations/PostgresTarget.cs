using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>
/// Writes the SQL that prepares a PostgreSQL server for comparisons under a collation. It needs no server, and its
/// statements can be run again without harm.
/// </summary>
/// <param name="Collation">One of Collato's names, such as "NOCASE" or "sv_SE_NOCASE".</param>
public sealed record PostgresTarget(string Collation)
{
    private delegate void Writer(in NativePostgresTarget target, out StringHandle sql);

    /// <summary>The server's version, as in 160002. The default is 15.</summary>
    public int ServerVersion { get; init; }

    /// <summary>The table's schema.</summary>
    public string? Schema { get; init; }

    /// <summary>The table, for an index or a column.</summary>
    public string? Table { get; init; }

    /// <summary>The column, for an index or a column.</summary>
    public string? Column { get; init; }

    /// <summary>The column's type. Null is text.</summary>
    public string? Type { get; init; }

    /// <summary>The index's name. Null makes one of the table, column and collation.</summary>
    public string? IndexName { get; init; }

    /// <summary>Whether the index is unique.</summary>
    public bool IsUnique { get; init; }

    /// <summary>Whether the index serves order and ranges, not equality and prefixes.</summary>
    public bool IsForOrder { get; init; }

    /// <summary>The statements that create the helper functions.</summary>
    public static string CreateHelpersSql()
    {
        Native.PostgresHelpersSql(out var sql);
        return sql.Take()!;
    }

    /// <summary>The unquoted name of the server's nearest collation.</summary>
    /// <param name="differences">What differs, where it is only near.</param>
    public string GetServerCollation(out IReadOnlyList<Diagnostic> differences)
    {
        using var texts = new TextArena();
        Native.PostgresCollationName(ToNative(texts), out var name, out var diagnostics);
        differences = Diagnostic.ReadAll(diagnostics);
        return name.Take()!;
    }

    /// <summary>The statement that creates that collation. It is empty if every server has it.</summary>
    public string CreateCollationSql() => Write(Native.PostgresCollationSql);

    /// <summary>The statement that creates the index. The helpers and the collation must exist.</summary>
    public string CreateIndexSql() => Write(Native.PostgresIndexSql);

    /// <summary>The statement that gives the column the server's nearest collation, which must exist.</summary>
    public string AlterColumnSql() => Write(Native.PostgresColumnSql);

    private string Write(Writer write)
    {
        using var texts = new TextArena();
        write(ToNative(texts), out var sql);
        return sql.Take()!;
    }

    private NativePostgresTarget ToNative(TextArena texts) => new()
    {
        ServerVersion = ServerVersion,
        Flags = FlagIf(IsUnique, NativePostgresFlags.Unique) | FlagIf(IsForOrder, NativePostgresFlags.ForOrder),
        Collation = texts.Copy(Collation),
        Schema = texts.Copy(Schema),
        Table = texts.Copy(Table),
        Column = texts.Copy(Column),
        Type = texts.Copy(Type),
        IndexName = texts.Copy(IndexName),
    };
}
