using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Collato.EntityFrameworkCore;

/// <summary>Runs <see cref="PendingResolver"/> after the provider's own postprocessor.</summary>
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
            dependencies, queryCompilationContext, provider.Create(queryCompilationContext), resolver);
    }

    private sealed class Postprocessor(
        QueryTranslationPostprocessorDependencies dependencies,
        QueryCompilationContext compilation,
        QueryTranslationPostprocessor provider,
        PendingResolver resolver)
        : QueryTranslationPostprocessor(dependencies, compilation)
    {
        public override Expression Process(Expression query) => resolver.Visit(provider.Process(query));
    }
}
