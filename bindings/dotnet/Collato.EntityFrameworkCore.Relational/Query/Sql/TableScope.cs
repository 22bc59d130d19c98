using System.Collections.Immutable;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>The tables that an expression can refer to, by their aliases.</summary>
internal sealed class TableScope(ImmutableDictionary<string, TableExpressionBase> tables)
{
    public static TableScope Empty { get; } = new([]);

    /// <summary>This scope, and the tables of a query within it.</summary>
    public TableScope Inside(SelectExpression select)
    {
        var added = select.Tables.Select(table => table.UnwrapJoin()).Where(table => table.Alias is not null);
        return new TableScope(tables.SetItems(added.Select(table => KeyValuePair.Create(table.Alias!, table))));
    }

    /// <summary>
    /// Follows a column of a subquery to what it selects. Gives the table if that is a table's column, and the scope
    /// that it stands in.
    /// </summary>
    public (SqlExpression Value, TableExpression? Table, TableScope Scope) Trace(SqlExpression value)
    {
        var table = value is ColumnExpression { TableAlias: var alias } ? tables.GetValueOrDefault(alias) : null;
        return table is SelectExpression subquery
            && subquery.Projection.FirstOrDefault(each => each.Alias == ((ColumnExpression)value).Name) is { } selected
                ? Inside(subquery).Trace(selected.Expression)
                : (value, table as TableExpression, this);
    }
}
