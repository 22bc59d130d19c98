using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// A query that ends in GroupBy is sorted by the database and split into groups on the client, so both must compare its
/// keys alike. EF Core's comparers don't follow a collation through <c>+</c>, a cast or EF.Functions.Collate.
/// </summary>
internal sealed class FinalGroups(Dialect dialect)
{
    public Expression MatchKeyComparers(Expression query)
    {
        if (query is not ShapedQueryExpression
            {
                QueryExpression: SelectExpression select,
                ShaperExpression: RelationalGroupByResultExpression { KeyIdentifier: NewArrayExpression keys } groups,
            } shaped)
        {
            return query;
        }

        var comparers = keys.Expressions.Zip(groups.KeyIdentifierValueComparers, ComparerOf).ToList();
        return shaped.UpdateShaperExpression(
            new RelationalGroupByResultExpression(keys, comparers, groups.KeyShaper, groups.ElementShaper));

        ValueComparer ComparerOf(Expression key, ValueComparer given)
            => key is ProjectionBindingExpression binding
                && select.GetProjection(binding) is ConstantExpression { Value: int position }
                && select.Projection[position].Expression is { TypeMapping: { } mapping } value
                && CollationOf(value, TableScope.Empty.Inside(select)) is { } collation
                && mapping.StoresText()
                    ? mapping.WithKeysUnder(collation).KeyComparer
                    : given;
    }

    private static IEnumerable<SqlExpression?> SourcesOf(SqlExpression value) => value switch
    {
        SqlBinaryExpression binary => [binary.Left, binary.Right],
        SqlUnaryExpression unary => [unary.Operand],
        SqlFunctionExpression call => call.Arguments ?? [],
        CaseExpression choice => choice.WhenClauses.Select(clause => clause.Result).Append(choice.ElseResult),
        PendingExpression { Operation: StringOperation.Lower or StringOperation.Upper } casing => [casing.Left],
        _ => [],
    };

    /// <summary>That of the first collated text which the value is made of. Two that differ are a conflict.</summary>
    private Collation? CollationOf(SqlExpression value, TableScope scope)
    {
        (value, _, scope) = scope.Trace(value);
        return value is CollateExpression collated
            ? dialect.FindKeyCollation(collated.Collation, model: null)
            : SourcesOf(value).Where(source => source?.TypeMapping?.StoresText() == true)
                .Select(source => CollationOf(source!, scope))
                .FirstOrDefault(found => found is not null) ?? value.TypeMapping?.GetKeyCollation();
    }
}
