using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Collato.EntityFrameworkCore;

/// <summary>Runs <see cref="FinalGroups"/> and <see cref="PendingResolver"/> after the provider's own steps.</summary>
internal sealed class PostprocessorFactory<TProviderFactory>(
    TProviderFactory provider,
    QueryTranslationPostprocessorDependencies dependencies,
    RelationalQueryTranslationPostprocessorDependencies relational,
    ICurrentDbContext current,
    Dialect dialect)
    : IQueryTranslationPostprocessorFactory
    where TProviderFactory : IQueryTranslationPostprocessorFactory
{
    public QueryTranslationPostprocessor Create(QueryCompilationContext queryCompilationContext)
    {
        var translator = new OperationTranslator(current.Context, dialect, queryCompilationContext.Logger);
        var builder = new TreeBuilder(relational.SqlExpressionFactory, relational.TypeMappingSource);
        var resolver = new PendingResolver(translator, builder, relational.SqlExpressionFactory, dialect);
        return new Postprocessor(
            dependencies, queryCompilationContext, provider.Create(queryCompilationContext), resolver, new(dialect));
    }

    private sealed class Postprocessor(
        QueryTranslationPostprocessorDependencies dependencies,
        QueryCompilationContext compilation,
        QueryTranslationPostprocessor provider,
        PendingResolver resolver,
        FinalGroups groups)
        : QueryTranslationPostprocessor(dependencies, compilation)
    {
        public override Expression Process(Expression query)
            => resolver.Visit(groups.MatchKeyComparers(provider.Process(query)));
    }
}
