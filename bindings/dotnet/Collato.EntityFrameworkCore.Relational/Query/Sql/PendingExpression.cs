using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// An operation on strings that waits for <see cref="PendingResolver"/>. Its SQL depends on the collations of its
/// columns, and which table a column is of is known only once the whole query is built.
/// </summary>
/// <remarks>
/// An equality is two of these, without a right operand, around EF Core's own <c>=</c>. A join's keys come in the same
/// form, and each side is still a valid key if EF Core moves it into a subquery.
/// </remarks>
internal sealed class PendingExpression(
    StringOperation operation, StringRule rule, SqlExpression left, SqlExpression? right, RelationalTypeMapping mapping)
    : SqlExpression(mapping.ClrType, mapping)
{
    public StringOperation Operation { get; } = operation;

    public StringRule Rule { get; } = rule;

    public SqlExpression Left { get; } = left;

    public SqlExpression? Right { get; } = right;

    /// <summary>The same object in each copy that EF Core makes of one call of the query.</summary>
    public object Origin { get; private init; } = new();

    public override Expression Quote() => throw new NotSupportedException("It is resolved before a query is quoted.");

    public override bool Equals(object? obj)
        => obj is PendingExpression other
            && (Operation, Rule) == (other.Operation, other.Rule)
            && Left.Equals(other.Left)
            && Equals(Right, other.Right);

    public override int GetHashCode() => HashCode.Combine(Operation, Rule, Left, Right);

    protected override Expression VisitChildren(ExpressionVisitor visitor)
    {
        var (newLeft, newRight) = ((SqlExpression)visitor.Visit(Left), (SqlExpression?)visitor.Visit(Right));
        return newLeft == Left && newRight == Right
            ? this
            : new PendingExpression(Operation, Rule, newLeft, newRight, TypeMapping!) { Origin = Origin };
    }

    protected override void Print(ExpressionPrinter expressionPrinter)
    {
        expressionPrinter.Append($"{Operation}[{Rule.Rule}](");
        expressionPrinter.VisitCollection<SqlExpression>(Right is null ? [Left] : [Left, Right]);
        expressionPrinter.Append(")");
    }
}
