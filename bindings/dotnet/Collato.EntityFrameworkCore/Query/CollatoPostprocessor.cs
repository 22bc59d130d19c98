using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Sqlite.Internal;
using Microsoft.EntityFrameworkCore.Sqlite.Query.Internal;

namespace Collato.EntityFrameworkCore;

internal sealed class CollatoPostprocessorFactory(
    QueryTranslationPostprocessorDependencies dependencies,
    RelationalQueryTranslationPostprocessorDependencies relational)
    : IQueryTranslationPostprocessorFactory
{
    public QueryTranslationPostprocessor Create(QueryCompilationContext queryCompilationContext)
        => new CollatoPostprocessor(
            dependencies, relational, (RelationalQueryCompilationContext)queryCompilationContext);
}

/// <summary>Says why a query that ran with <c>==</c> needs APPLY once it names a rule, and what to write.</summary>
internal sealed class CollatoPostprocessor(
    QueryTranslationPostprocessorDependencies dependencies,
    RelationalQueryTranslationPostprocessorDependencies relational,
    RelationalQueryCompilationContext compilation)
    : SqliteQueryTranslationPostprocessor(dependencies, relational, compilation)
{
    public override Expression Process(Expression query)
    {
        try
        {
            return base.Process(query);
        }
        catch (InvalidOperationException refusal) when (refusal.Message == SqliteStrings.ApplyNotSupported)
        {
            throw new InvalidOperationException(
                $"{refusal.Message} If a StringComparison or a comparer ties a collection to the outer row, use Join "
                + "or LeftJoin with a StringComparer instead.",
                refusal);
        }
    }
}
