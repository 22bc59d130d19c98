using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Sqlite.Query.Internal;

namespace Collato.EntityFrameworkCore;

internal sealed class CollatoQuerySqlGeneratorFactory(QuerySqlGeneratorDependencies dependencies)
    : IQuerySqlGeneratorFactory
{
    public QuerySqlGenerator Create() => new CollatoQuerySqlGenerator(dependencies);
}

/// <summary>Prints IS, and COLLATE so that it applies to the whole of its operand, with any name.</summary>
internal sealed class CollatoQuerySqlGenerator(QuerySqlGeneratorDependencies dependencies)
    : SqliteQuerySqlGenerator(dependencies)
{
    /// <summary>Stands for <c>left IS right</c>, which EF Core has no node for.</summary>
    public const string Is = "collato:is";

    protected override Expression VisitSqlFunction(SqlFunctionExpression sqlFunctionExpression)
    {
        if (sqlFunctionExpression is not { Name: Is, Arguments: [var left, var right] })
        {
            return base.VisitSqlFunction(sqlFunctionExpression);
        }

        Visit(left);
        Sql.Append(" IS ");
        Visit(right);
        return sqlFunctionExpression;
    }

    protected override Expression VisitCollate(CollateExpression collateExpression)
    {
        var isCompound = collateExpression.Operand is SqlBinaryExpression or JsonScalarExpression or CollateExpression;
        Sql.Append(isCompound ? "(" : "");
        Visit(collateExpression.Operand);
        Sql.Append(isCompound ? ")" : "").Append(" COLLATE ").Append(CollationNames.ToSql(collateExpression.Collation));
        return collateExpression;
    }
}
