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

/// <summary>Prints COLLATE so that it applies to the whole of its operand, with any name.</summary>
internal sealed class CollatoQuerySqlGenerator(QuerySqlGeneratorDependencies dependencies)
    : SqliteQuerySqlGenerator(dependencies)
{
    protected override Expression VisitCollate(CollateExpression collateExpression)
    {
        var isCompound = collateExpression.Operand is SqlBinaryExpression or JsonScalarExpression or CollateExpression;
        Sql.Append(isCompound ? "(" : "");
        Visit(collateExpression.Operand);
        Sql.Append(isCompound ? ")" : "").Append(" COLLATE ").Append(CollationNames.ToSql(collateExpression.Collation));
        return collateExpression;
    }
}
