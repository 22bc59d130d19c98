using System.Globalization;
using System.Linq.Expressions;
using System.Reflection;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.Internal;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// EF.CompileQuery would evaluate <c>CultureInfo.CurrentCulture</c> and <c>StringComparer.CurrentCulture</c> once and
/// for all. This makes parameters of them, as they are in any other query.
/// </summary>
internal sealed class AmbientCultureCompiler(
    IQueryContextFactory executions,
    ICompiledQueryCache cache,
    ICompiledQueryCacheKeyGenerator keys,
    IDatabase database,
    IDiagnosticsLogger<DbLoggerCategory.Query> logger,
    ICurrentDbContext context,
    IEvaluatableExpressionFilter filter,
    IModel model)
    : QueryCompiler(executions, cache, keys, database, logger, context, filter, model)
{
    public override Func<QueryContext, TResult> CreateCompiledQuery<TResult>(Expression query)
        => WithAmbientParameters(query, base.CreateCompiledQuery<TResult>);

    public override Func<QueryContext, TResult> CreateCompiledAsyncQuery<TResult>(Expression query)
        => WithAmbientParameters(query, base.CreateCompiledAsyncQuery<TResult>);

    private static Func<QueryContext, TResult> WithAmbientParameters<TResult>(
        Expression query, Func<Expression, Func<QueryContext, TResult>> compile)
    {
        var finder = new AmbientFinder();
        var run = compile(finder.Visit(query));
        var parameters = finder.Parameters;
        return parameters.Count == 0 ? run : execution =>
        {
            foreach (var (name, property) in parameters)
            {
                execution.Parameters[name] = property.GetValue(null);
            }

            return run(execution);
        };
    }

    private sealed class AmbientFinder : ExpressionVisitor
    {
        public Dictionary<string, PropertyInfo> Parameters { get; } = [];

        protected override Expression VisitMember(MemberExpression node)
        {
            if (node is { Expression: MemberExpression { Member.Name: nameof(Thread.CurrentThread) } }
                && node.Type == typeof(CultureInfo))
            {
                node = Expression.Property(null, typeof(CultureInfo), node.Member.Name);
            }

            if (node.Member is not PropertyInfo { DeclaringType: var type } property
                || (type != typeof(CultureInfo) && type != typeof(StringComparer))
                || !property.Name.StartsWith("Current", StringComparison.Ordinal))
            {
                return base.VisitMember(node);
            }

            var name = $"collato_{type.Name}_{property.Name}";
            Parameters[name] = property;
            return new QueryParameterExpression(name, node.Type);
        }
    }
}
