using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Replaces each <see cref="PendingExpression"/> of a finished query with the engine's translation of it.
/// </summary>
internal sealed class PendingResolver(
    OperationTranslator translator, TreeBuilder builder, ISqlExpressionFactory sql, Dialect dialect)
    : ExpressionVisitor
{
    private TableScope _scope = TableScope.Empty;

    protected override Expression VisitExtension(Expression node) => node switch
    {
        ShapedQueryExpression shaped => shaped.Update(Visit(shaped.QueryExpression), Visit(shaped.ShaperExpression)),
        SelectExpression select => VisitInside(select, node),
        UpdateExpression update => VisitInside(update.SelectExpression, node),
        PredicateJoinExpressionBase join when IsEquality(join.JoinPredicate) is var (left, _) => VisitJoin(join, left),
        PredicateJoinExpressionBase join when JoinsGroupsToMembers(join, out var group, out var member)
            => join.Update((TableExpressionBase)Visit(join.Table), dialect.EqualOrBothNull(sql, group, member)),
        SqlBinaryExpression binary when IsEquality(binary) is var (left, right)
            => Resolve(StringOperation.Equals, left.Rule, left.Left, right.Left),
        InExpression { Item: PendingExpression { Operation: StringOperation.In } item } list => VisitIn(list, item),
        SqlBinaryExpression { Left: PendingExpression { Operation: StringOperation.In } item } test
            when test.OperatorType is ExpressionType.Equal or ExpressionType.NotEqual && !item.Rule.FollowsColumn
            => VisitListOfOne(test, item),
        OrderingExpression ordering => VisitOrdering(ordering),
        ProjectionExpression { Expression: PendingExpression key } projection
            when key.Operation is StringOperation.Group or StringOperation.Distinct
            => projection.Update(SelectKey(key)),
        DistinctExpression { Operand: PendingExpression { Operation: StringOperation.Distinct } key } distinct
            => distinct.Update(Resolve(key.Operation, key.Rule, key.Left)),
        SqlFunctionExpression { Arguments: [PendingExpression { Operation: StringOperation.Distinct } key, ..] } call
            when dialect.IsDistinctAggregate(call) => VisitDistinctAggregate(call, key),
        PendingExpression pending => VisitPending(pending),
        CollateExpression collated => translator.Collate(VisitSql(collated.Operand), collated.Collation),
        _ => base.VisitExtension(node),
    };

    private static (PendingExpression Left, PendingExpression Right)? IsEquality(SqlExpression test)
        => test is SqlBinaryExpression
        {
            OperatorType: ExpressionType.Equal,
            Left: PendingExpression { Operation: StringOperation.Equals } left,
            Right: PendingExpression { Operation: StringOperation.Equals } right,
        } ? (left, right) : null;

    private SqlExpression VisitSql(SqlExpression expression) => (SqlExpression)Visit(expression);

    private Expression VisitInside(SelectExpression select, Expression node)
    {
        var outer = _scope;
        _scope = outer.Inside(select);
        var visited = base.VisitExtension(node);
        _scope = outer;
        return visited;
    }

    private SqlExpression VisitPending(PendingExpression pending) => pending switch
    {
        // A side of an equality that has been negated, or parted from the other.
        { Operation: StringOperation.Equals } => Resolve(StringOperation.Group, pending.Rule, pending.Left),

        // Anywhere but in the selection, the result of Distinct is just text. So is an element of a list.
        { Operation: StringOperation.Distinct } or { Operation: StringOperation.In, Rule.FollowsColumn: true }
            => VisitSql(pending.Left),
        { Operation: StringOperation.In } => throw new InvalidOperationException(
            "Contains with a comparer can't be translated for this collection. Use Any with string.Equals."),
        _ => Resolve(pending.Operation, pending.Rule, pending.Left, pending.Right),
    };

    /// <summary>
    /// Null keys don't join, but EF Core takes more than one equality for a composite key, whose nulls do.
    /// </summary>
    private JoinExpressionBase VisitJoin(PredicateJoinExpressionBase join, PendingExpression key)
    {
        var predicate = VisitSql(join.JoinPredicate);
        if (predicate is not SqlBinaryExpression { OperatorType: ExpressionType.Equal })
        {
            predicate = sql.AndAlso(sql.IsNotNull(VisitSql(key.Left)), predicate);
        }

        return join.Update((TableExpressionBase)Visit(join.Table), predicate);
    }

    /// <summary>
    /// For a group's members, EF Core joins two copies of its source by the key, and would lose the group of null.
    /// </summary>
    private bool JoinsGroupsToMembers(
        PredicateJoinExpressionBase join,
        [NotNullWhen(true)] out SqlExpression? group,
        [NotNullWhen(true)] out SqlExpression? member)
    {
        (group, member) = join.JoinPredicate is SqlBinaryExpression { OperatorType: ExpressionType.Equal } test
            ? (test.Left, test.Right)
            : (null, null);
        return group is not null
            && member is not null
            && _scope.Trace(group).Value is PendingExpression { Left: not ColumnExpression { IsNullable: false } } key
            && key.Operation == StringOperation.Group
            && (_scope.Trace(member).Value as PendingExpression)?.Origin == key.Origin;
    }

    private SqlExpression VisitIn(InExpression list, PendingExpression item)
    {
        var elements = list.Subquery is null ? new Operand(OperandKind.Parameter) : OperationTranslator.Expression();
        var (text, described) = Operand(item.Left, item.Rule);
        var translation = translator.Translate(StringOperation.In, item.Rule, described, elements);

        // A constant holds the item's place, so that only the list is visited.
        var placeholder = sql.Constant("", item.TypeMapping);
        var visited = VisitSql(list.Update(placeholder, list.Subquery, list.Values, list.ValuesParameter));
        return builder.Build(translation.Root, text, visited);
    }

    /// <summary>EF Core has made an equality of a list with one element.</summary>
    private SqlExpression VisitListOfOne(SqlBinaryExpression test, PendingExpression item)
    {
        var equality = Resolve(StringOperation.Equals, item.Rule, item.Left, test.Right);
        return test.OperatorType == ExpressionType.Equal ? equality : sql.Not(equality);
    }

    /// <summary>
    /// After Take or before Include, EF Core selects the key in a subquery and orders by that column.
    /// </summary>
    private OrderingExpression VisitOrdering(OrderingExpression ordering)
    {
        var key = VisitSql(ordering.Expression);
        var source = _scope.Trace(ordering.Expression).Value;
        return ordering.Update(
            source is PendingExpression { Operation: StringOperation.Order } pending
                && translator.NeedsNullsFirst(pending)
                ? builder.WithNullsFirst(key)
                : key);
    }

    /// <summary>
    /// A group's key and a distinct value must be text of some row, though a server may compare by a key.
    /// </summary>
    private SqlExpression SelectKey(PendingExpression pending)
    {
        var (text, key, keepsText) = Key(pending);
        return keepsText ? key : builder.SpellingOf(text, key);
    }

    private Expression VisitDistinctAggregate(SqlFunctionExpression call, PendingExpression pending)
    {
        var (_, key, keepsText) = Key(pending);
        return keepsText || call.Name.Equals("count", StringComparison.OrdinalIgnoreCase)
            ? base.VisitExtension(call.Update(call.Instance, [key, .. call.Arguments!.Skip(1)]))
            : throw new InvalidOperationException(
                $"Within a group, this server can count the values of Distinct by {pending.Rule}, "
                + $"but can't give them to {call.Name}.");
    }

    private (SqlExpression Text, SqlExpression Key, bool KeepsText) Key(PendingExpression pending)
    {
        var (text, described) = Operand(pending.Left, pending.Rule);
        var translation = translator.Translate(pending.Operation, pending.Rule, described);
        var keepsText = translation.Traits.HasFlag(TranslationTraits.KeepsText);
        return (text, builder.Build(translation.Root, text, null), keepsText);
    }

    private SqlExpression Resolve(
        StringOperation operation, StringRule rule, SqlExpression left, SqlExpression? right = null)
    {
        var first = Operand(left, rule);
        var second = right is null ? default : Operand(right, default);
        var translation = translator.Translate(operation, rule, first.Described, second.Described);
        return builder.Build(translation.Root, first.Text, second.Text);
    }

    private (SqlExpression Text, Operand Described) Operand(SqlExpression text, StringRule rule)
    {
        text = rule.CollationName is { } name ? new CollateExpression(text, name) : text;
        return (VisitSql(text), translator.Describe(text, _scope));
    }
}
