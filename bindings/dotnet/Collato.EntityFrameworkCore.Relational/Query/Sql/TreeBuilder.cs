using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>Makes EF Core's SQL expressions from the nodes of a translation, and decides nothing.</summary>
internal sealed class TreeBuilder(ISqlExpressionFactory sql, IRelationalTypeMappingSource mappings)
{
    /// <summary>Stands for <c>key NULLS FIRST</c>, which EF Core has no node for. Only a server needs it.</summary>
    public const string NullsFirst = "collato:nulls_first";

    /// <summary>Stands for <c>MIN(text) OVER (PARTITION BY key)</c>, likewise.</summary>
    public const string Spelling = "collato:spelling";

    /// <param name="node">The root.</param>
    /// <param name="left">The left operand.</param>
    /// <param name="right">The right operand. For a list, the IN that it is the list of.</param>
    public SqlExpression Build(TranslationNode node, SqlExpression left, SqlExpression? right)
    {
        return node.Kind switch
        {
            NodeKind.Left => left,
            NodeKind.Right => right!,
            NodeKind.Collate => new CollateExpression(At(0), node.Name!),
            NodeKind.Cast => AsText(At(0)),
            NodeKind.Function => Call(node, [.. node.Arguments.Select(each => Build(each, left, right))]),
            NodeKind.Equal => sql.Equal(At(0), At(1)),
            NodeKind.Less => sql.LessThan(At(0), At(1)),
            NodeKind.LessOrEqual => sql.LessThanOrEqual(At(0), At(1)),
            NodeKind.Greater => sql.GreaterThan(At(0), At(1)),
            NodeKind.GreaterOrEqual => sql.GreaterThanOrEqual(At(0), At(1)),
            NodeKind.In => In(At(0), node.Arguments[1], (InExpression)right!),
            NodeKind.And => sql.AndAlso(At(0), At(1)),
            NodeKind.Or => sql.OrElse(At(0), At(1)),
            NodeKind.IsNull => sql.IsNull(At(0)),
            NodeKind.IsNotNull => sql.IsNotNull(At(0)),

            // It belongs to the ordering, which may be in an outer query.
            NodeKind.NullsFirst => At(0),
            _ => throw new NotSupportedException(
                $"The native library is newer than this package, which has no {node.Kind}."),
        };

        SqlExpression At(int position) => Build(node.Arguments[position], left, right);
    }

    public SqlExpression WithNullsFirst(SqlExpression key) => Function(NullsFirst, [key], key.TypeMapping!);

    /// <summary>One of the texts that share a key, and the same one for them all.</summary>
    public SqlExpression SpellingOf(SqlExpression text, SqlExpression key)
        => Function(Spelling, [new CollateExpression(AsText(text), "C"), key], text.TypeMapping!);

    private SqlExpression AsText(SqlExpression value)
        => sql.Convert(value, typeof(string), mappings.FindMapping(typeof(string)));

    private SqlExpression Function(string name, SqlExpression[] arguments, RelationalTypeMapping result)
        => sql.Function(name, arguments, nullable: true, arguments.Select(_ => true), result.ClrType, result);

    private SqlExpression Call(TranslationNode node, SqlExpression[] arguments) => node.Type switch
    {
        NodeType.Text => Function(node.Name!, arguments, mappings.FindMapping(typeof(string))!),
        NodeType.Integer => Function(node.Name!, arguments, mappings.FindMapping(typeof(int))!),

        // EF Core drops the "= true" from a filter, and elsewhere makes it false for NULL, as it does with LIKE.
        _ => sql.Equal(Function(node.Name!, arguments, mappings.FindMapping(typeof(bool))!), sql.Constant(true)),
    };

    private InExpression In(SqlExpression item, TranslationNode element, InExpression list)
    {
        if (element.Kind == NodeKind.Right)
        {
            return list.Update(item, list.Subquery, list.Values, list.ValuesParameter);
        }

        // A dialect that converts elements has had its list made into a subquery.
        var query = list.Subquery!;
        var selected = query.Projection[0];
        var converted = query.Update(
            query.Tables,
            query.Predicate,
            query.GroupBy,
            query.Having,
            [selected.Update(Build(element, item, selected.Expression))],
            query.Orderings,
            query.Offset,
            query.Limit);
        return list.Update(item, converted);
    }
}
