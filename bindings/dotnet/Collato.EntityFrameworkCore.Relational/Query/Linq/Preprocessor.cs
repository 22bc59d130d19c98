using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Collato.EntityFrameworkCore;

internal sealed class PreprocessorFactory(
    QueryTranslationPreprocessorDependencies dependencies,
    RelationalQueryTranslationPreprocessorDependencies relational,
    RuleInputs inputs,
    Dialect dialect)
    : IQueryTranslationPreprocessorFactory
{
    public QueryTranslationPreprocessor Create(QueryCompilationContext queryCompilationContext)
        => new Preprocessor(dependencies, relational, queryCompilationContext, inputs, dialect);
}

/// <summary>Rewrites string comparisons to <see cref="Markers"/> before EF Core can refuse or simplify them.</summary>
internal sealed class Preprocessor(
    QueryTranslationPreprocessorDependencies dependencies,
    RelationalQueryTranslationPreprocessorDependencies relational,
    QueryCompilationContext compilation,
    RuleInputs inputs,
    Dialect dialect)
    : RelationalQueryTranslationPreprocessor(dependencies, relational, compilation)
{
    public override Expression Process(Expression query)
    {
        var processed = base.Process(query);
        return inputs.LearnFilterValues(QueryCompilationContext) ? base.Process(query) : processed;
    }

    /// <summary>EF Core calls this for the query, and for each query filter that it adds.</summary>
    public override Expression NormalizeQueryableMethod(Expression expression)
    {
        expression = new StringMethodRewriter(inputs, QueryCompilationContext).Visit(expression);
        return base.NormalizeQueryableMethod(new ComparerRewriter(inputs, dialect).Visit(expression));
    }
}

/// <summary>
/// C# binds <c>array.Contains(text, comparer)</c> to a method on spans. EF Core would try to evaluate the conversion to
/// a span, which can't be a parameter; this leaves it for <see cref="ComparerRewriter"/> to remove.
/// </summary>
internal sealed class SpanConversionFilter : IEvaluatableExpressionFilterPlugin
{
    public static bool IsConversion(Expression expression, [NotNullWhen(true)] out Expression? array)
    {
        array = expression switch
        {
            MethodCallExpression { Method.Name: "op_Implicit", Arguments: [var operand] } => operand,
            UnaryExpression { NodeType: ExpressionType.Convert, Operand: var operand } => operand,
            _ => null,
        };
        return array is not null && expression.Type == typeof(ReadOnlySpan<string>);
    }

    public bool IsEvaluatableExpression(Expression expression) => !IsConversion(expression, out _);
}
