using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore.Query;

namespace Collato.EntityFrameworkCore;

/// <summary>Something that a compiled query took for granted: reading the rule again must give the same one.</summary>
internal readonly record struct RuleGuard(Func<QueryContext, StringRule> Read, StringRule Expected);

/// <summary>
/// Lets the compilation of a query look at the values that decide its rules, which EF Core hides from it so that one
/// plan serves them all, and notes each look as a <see cref="RuleGuard"/>.
/// </summary>
internal sealed class RuleInputs
{
    private readonly List<RuleGuard> _guards = [];
    private QueryContext? _execution;
    private Dictionary<string, LambdaExpression>? _filterValues;
    private bool _missedFilterValue;

    /// <summary>Compiles for the values of one execution.</summary>
    public (T Result, RuleGuard[] Guards) Record<T>(QueryContext execution, Func<T> compile)
    {
        _execution = execution;
        try
        {
            return (compile(), [.. _guards]);
        }
        finally
        {
            (_execution, _filterValues, _missedFilterValue) = (null, null, false);
            _guards.Clear();
        }
    }

    /// <summary>Whether the query was given a value by that name, as opposed to one of its filters.</summary>
    public bool HasParameter(string name) => _execution?.Parameters.ContainsKey(name) ?? false;

    /// <summary>
    /// EF Core says how to read a query filter's values only after it has expanded the filters. If a rule needed one,
    /// this picks them up and returns true, and the query must be expanded again.
    /// </summary>
    public bool LearnFilterValues(QueryCompilationContext compilation)
    {
        _filterValues = _missedFilterValue ? RuntimeParametersOf(compilation) ?? [] : null;
        return _missedFilterValue;
    }

    /// <summary>The rule that one or two values make, or null if they differ from row to row.</summary>
    public StringRule? Read(Expression? first, Expression? second, Func<object?, object?, StringRule> interpret)
    {
        var binder = new Binder(this);
        (first, second) = (binder.Visit(first), binder.Visit(second));
        if (binder.UsesRows)
        {
            return null;
        }

        if (binder.MissedValue)
        {
            _missedFilterValue = true;
            return default(StringRule);
        }

        var (readFirst, readSecond) = (ToReader(first), ToReader(second));
        StringRule ReadRule(QueryContext execution) => interpret(readFirst(execution), readSecond(execution));
        var rule = ReadRule(_execution!);
        if (binder.UsesParameters)
        {
            _guards.Add(new RuleGuard(ReadRule, rule));
        }
        else if (rule.Rule is not (ComparisonRule.Column or ComparisonRule.Ordinal or ComparisonRule.OrdinalIgnoreCase))
        {
            // Even a constant may be the current culture: in a query filter, EF Core evaluates that as it compiles.
            _guards.Add(new RuleGuard(static _ => StringRule.CurrentCulture, StringRule.CurrentCulture));
        }

        return rule;
    }

    private static Func<QueryContext, object?> ToReader(Expression? value) => value switch
    {
        null => static _ => null,
        ConstantExpression { Value: var constant } => _ => constant,
        _ => Expression.Lambda<Func<QueryContext, object?>>(
            Expression.Convert(value, typeof(object)), QueryCompilationContext.QueryContextParameter).Compile(),
    };

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_runtimeParameters")]
    private static extern ref Dictionary<string, LambdaExpression>? RuntimeParametersOf(
        QueryCompilationContext context);

    /// <summary>An expression over the execution's context that gives a parameter's value.</summary>
    public static Expression ValueOf(QueryParameterExpression parameter)
    {
        var all = Expression.Property(QueryCompilationContext.QueryContextParameter, nameof(QueryContext.Parameters));
        return Expression.Convert(
            Expression.Property(all, "Item", Expression.Constant(parameter.Name)), parameter.Type);
    }

    /// <summary>Makes an expression of the query into one that reads from an execution.</summary>
    private sealed class Binder(RuleInputs inputs) : ExpressionVisitor
    {
        public bool UsesRows { get; private set; }

        public bool UsesParameters { get; private set; }

        public bool MissedValue { get; private set; }

        protected override Expression VisitParameter(ParameterExpression node)
        {
            UsesRows = true;
            return node;
        }

        protected override Expression VisitExtension(Expression node)
        {
            if (node is not QueryParameterExpression parameter)
            {
                UsesRows = true;
                return node;
            }

            UsesParameters = true;
            if (inputs.HasParameter(parameter.Name))
            {
                return ValueOf(parameter);
            }

            if (inputs._filterValues?.GetValueOrDefault(parameter.Name) is { } filterValue)
            {
                return Expression.Convert(filterValue.Body, parameter.Type);
            }

            MissedValue = true;
            return inputs._filterValues is null
                ? node
                : throw new InvalidOperationException(
                    $"The SQL depends on how '{parameter.Name}' compares strings, which isn't known while this "
                    + "query is compiled. Use a constant or a variable.");
        }
    }
}
