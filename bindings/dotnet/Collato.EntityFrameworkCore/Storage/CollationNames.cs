using System.Text.RegularExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>Writes a collation's name in SQL. EF Core would print it as it is, whatever it holds.</summary>
internal static partial class CollationNames
{
    public static string ToSql(string name)
    {
        if (IsIdentifier().IsMatch(name))
        {
            return name;
        }

        name = Dialect.FindBuiltInCollation(name)?.Name ?? name;
        return IsIdentifier().IsMatch(name) ? name : $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    /// <summary>A plain word, or a name that has its quotes already, as the SQLite provider needed it.</summary>
    [GeneratedRegex("""\A([A-Za-z_][A-Za-z0-9_]*|"([^"]|"")+")\z""")]
    private static partial Regex IsIdentifier();
}
