using Microsoft.EntityFrameworkCore.Metadata;

namespace Collato.EntityFrameworkCore;

/// <summary>How a server indexes a column for one of the engine's collations.</summary>
internal static class ServerIndex
{
    private const string CollateKeyword = " COLLATE ";

    /// <summary>A server's hash index is never unique, and has one column.</summary>
    public static bool IsHash(IReadOnlyAnnotatable index, bool isUnique, int columns)
        => index.GetKind() == IndexKind.Hash && !isUnique && columns == 1;

    /// <summary>A key as the server prints it, which shows each cast to text, even one that nobody wrote.</summary>
    public static string AsPrinted(string key, string type)
    {
        var bare = key.Replace("CAST(", "", StringComparison.Ordinal)
            .Replace(" AS TEXT)", "", StringComparison.Ordinal);
        return type == "text" ? bare : bare.EndsWith(')') ? $"{bare[..^1]}::text)" : $"({bare}::text)";
    }

    /// <summary>The key and the server's collation for a term, or null if the column is indexed as it is.</summary>
    /// <param name="index">A model's index, or the operation that creates it.</param>
    /// <param name="position">Which of its terms.</param>
    /// <param name="name">That term's column.</param>
    /// <param name="table">The table, if there is a model.</param>
    /// <param name="dialect">The server.</param>
    public static (string Key, string Collation)? TermOf(
        IReadOnlyAnnotatable index, int position, string name, ITable? table, ServerDialect dialect)
    {
        if (index.GetCollationAt(position) is not { } wanted
            || dialect.FindCollation(wanted, table?.Model.Model) is not { } collation)
        {
            return null;
        }

        var column = table?.FindColumn(name);
        var isForOrder = index[ServerAnnotations.ForOrdering] is true;
        if (collation.Name == "ORDINAL" && !isForOrder && column is { Collation: null, StoreType: not "citext" })
        {
            // The default collation's equality is ordinal already, so queries name no other.
            return null;
        }

        // The engine writes whole statements, of one term: CREATE INDEX … ON t (key COLLATE "name");
        var target = dialect.Target(collation) with
        {
            Table = "t",
            IndexName = "i",
            Column = name,
            Type = column?.StoreType,
            IsForOrder = isForOrder,
        };
        var sql = target.CreateIndexSql();
        var term = sql[(sql.IndexOf('(', StringComparison.Ordinal) + 1)..sql.LastIndexOf(')')];
        var collate = term.LastIndexOf(CollateKeyword, StringComparison.Ordinal);
        return (term[..collate], term[(collate + CollateKeyword.Length)..].Trim('"'));
    }
}
