using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql.EntityFrameworkCore.PostgreSQL.Infrastructure.Internal;
using Npgsql.EntityFrameworkCore.PostgreSQL.Query.Internal;

namespace Collato.EntityFrameworkCore;

internal sealed class ServerQuerySqlGeneratorFactory(
    QuerySqlGeneratorDependencies dependencies, IRelationalTypeMappingSource mappings, INpgsqlSingletonOptions options)
    : IQuerySqlGeneratorFactory
{
    public QuerySqlGenerator Create() => new ServerQuerySqlGenerator(dependencies, mappings, options);
}

/// <summary>Prints the forms that <see cref="TreeBuilder"/> has no node for, and COLLATE on any operand.</summary>
internal sealed class ServerQuerySqlGenerator(
    QuerySqlGeneratorDependencies dependencies, IRelationalTypeMappingSource mappings, INpgsqlSingletonOptions options)
    : NpgsqlQuerySqlGenerator(dependencies, mappings, options.ReverseNullOrderingEnabled, options.PostgresVersion)
{
    protected override Expression VisitOrdering(OrderingExpression ordering)
    {
        if (ordering.Expression is not SqlFunctionExpression { Name: TreeBuilder.NullsFirst, Arguments: [var key] })
        {
            return base.VisitOrdering(ordering);
        }

        Visit(key);
        Sql.Append(ordering.IsAscending ? " NULLS FIRST" : " DESC NULLS LAST");
        return ordering;
    }

    protected override Expression VisitSqlFunction(SqlFunctionExpression sqlFunctionExpression)
    {
        if (sqlFunctionExpression is not { Name: TreeBuilder.Spelling, Arguments: [var text, var key] })
        {
            return base.VisitSqlFunction(sqlFunctionExpression);
        }

        Sql.Append("min(");
        Visit(text);
        Sql.Append(") OVER (PARTITION BY ");
        Visit(key);
        Sql.Append(")");
        return sqlFunctionExpression;
    }

    protected override Expression VisitCollate(CollateExpression collateExpression)
    {
        if (collateExpression.Operand
            is ColumnExpression or SqlFunctionExpression or SqlParameterExpression or SqlConstantExpression)
        {
            return base.VisitCollate(collateExpression);
        }

        Sql.Append("(");
        Visit(collateExpression.Operand);
        Sql.Append(") COLLATE ").Append(
            Dependencies.SqlGenerationHelper.DelimitIdentifier(collateExpression.Collation));
        return collateExpression;
    }
}
