using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Compiles a query once for each combination of rules that it runs with. Both the query cache and EF.CompileQuery get
/// their delegates here, so neither can go on using the SQL of another comparer or culture.
/// </summary>
internal sealed class VariantCompilingDatabase(
    DatabaseDependencies dependencies, RelationalDatabaseDependencies relational)
    : RelationalDatabase(dependencies, relational)
{
    public override Func<QueryContext, TResult> CompileQuery<TResult>(Expression query, bool async)
        => new Variants<TResult>(query, async).Execute;

    [Experimental("EF9100")]
    public override Expression<Func<QueryContext, TResult>> CompileQueryExpression<TResult>(
        Expression query, bool async)
        => throw new InvalidOperationException(
            "Collato can't precompile queries, because their SQL depends on the comparers and the culture that they "
            + "run with. Leave out --precompile-queries.");

    /// <summary>It outlives the context that made it, so it holds none of that context's services.</summary>
    private sealed class Variants<TResult>(Expression query, bool async)
    {
        // Cultures may come from a server's clients, who must not be able to fill its memory.
        private const int MostVariants = 64;

        private readonly Lock _compiling = new();
        private volatile (Func<QueryContext, TResult> Run, RuleGuard[] Guards)[] _variants = [];

        public TResult Execute(QueryContext execution) => (Find(execution) ?? Compile(execution))(execution);

        private static bool Hold(RuleGuard[] guards, QueryContext execution)
        {
            foreach (var guard in guards)
            {
                if (guard.Read(execution) != guard.Expected)
                {
                    return false;
                }
            }

            return true;
        }

        private Func<QueryContext, TResult>? Find(QueryContext execution)
        {
            foreach (var (run, guards) in _variants)
            {
                if (Hold(guards, execution))
                {
                    return run;
                }
            }

            return null;
        }

        private Func<QueryContext, TResult> Compile(QueryContext execution)
        {
            lock (_compiling)
            {
                if (Find(execution) is { } compiledMeanwhile)
                {
                    return compiledMeanwhile;
                }

                var compilation = execution.Context.GetService<IQueryCompilationContextFactory>().Create(async);
                var variant = execution.Context.GetService<RuleInputs>()
                    .Record(execution, () => compilation.CreateQueryExecutor<TResult>(query));
                _variants = [.. _variants.TakeLast(MostVariants - 1), variant];
                return variant.Result;
            }
        }
    }
}
