using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Rewrites the LINQ operators that take a comparer of strings to their overloads without one, on marked keys:
/// <c>OrderBy(u => u.Name, comparer)</c> becomes <c>OrderBy(u => Key(rule, u.Name))</c>.
/// </summary>
internal sealed class ComparerRewriter(RuleInputs inputs, Dialect dialect) : ExpressionVisitor
{
    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        node = (MethodCallExpression)base.VisitMethodCall(node);
        return node.Method.Name == nameof(Enumerable.Contains) ? Contains(node) ?? node : Operator(node) ?? node;
    }

    private static bool IsLinq(MethodCallExpression call)
        => call.Method.DeclaringType == typeof(Queryable) || call.Method.DeclaringType == typeof(Enumerable);

    /// <summary>
    /// Whether a sequence comes from a method such as <c>Split</c>, and so is the client's to compare.
    /// </summary>
    private static bool IsMadeOnClient(Expression source) => source switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert } conversion => IsMadeOnClient(conversion.Operand),
        MethodCallExpression call when IsLinq(call) => call.Arguments is [var inner, ..] && IsMadeOnClient(inner),
        MethodCallExpression call => !call.Type.IsAssignableTo(typeof(IQueryable)) && !IsOfEntityFramework(call),
        _ => false,
    };

    private static bool IsOfEntityFramework(MethodCallExpression call)
        => call.Method.DeclaringType?.Namespace == typeof(EF).Namespace;

    private static LambdaExpression OverText(Func<Expression, Expression> body)
    {
        var text = Expression.Parameter(typeof(string), "text");
        return Expression.Lambda(body(text), text);
    }

    private static MethodCallExpression Select(Type linq, Expression source, Func<Expression, Expression> body)
        => Expression.Call(linq, nameof(Enumerable.Select), [typeof(string), typeof(string)], source, OverText(body));

    /// <summary>The same operator without its comparer, and with the key selectors at some positions marked.</summary>
    private static MethodCallExpression WithKeys(
        MethodCallExpression call, StringOperation operation, StringRule rule, params int[] positions)
    {
        var arguments = call.Arguments.SkipLast(1).ToArray();
        foreach (var position in rule.FollowsColumn ? [] : positions)
        {
            var key = (LambdaExpression)((arguments[position] as UnaryExpression)?.Operand ?? arguments[position]);
            arguments[position] = Expression.Lambda(Markers.Call(operation, rule, key.Body), key.Parameters);
        }

        return Expression.Call(
            call.Method.DeclaringType!, call.Method.Name, call.Method.GetGenericArguments(), arguments);
    }

    private StringRule? RuleOf(Expression comparer)
        => inputs.Read(comparer, null, static (value, _) => StringRule.OfComparer(value));

    private Expression? Operator(MethodCallExpression call)
    {
        var comparerType = IsLinq(call) ? call.Method.GetParameters().LastOrDefault()?.ParameterType : null;
        if ((comparerType != typeof(IComparer<string>) && comparerType != typeof(IEqualityComparer<string>))
            || IsMadeOnClient(call.Arguments[0])
            || RewriterOf(call) is not { } rewrite)
        {
            return null;
        }

        return RuleOf(call.Arguments[^1]) is { } rule ? rewrite(rule) : null;
    }

    private Func<StringRule, Expression>? RewriterOf(MethodCallExpression call)
    {
        var (linq, source) = (call.Method.DeclaringType!, call.Arguments[0]);
        return call.Method.Name switch
        {
            "OrderBy" or "OrderByDescending" or "ThenBy" or "ThenByDescending"
                => rule => WithKeys(call, StringOperation.Order, rule, 1),
            "Order" => rule => Sort(source, "OrderBy", rule),
            "OrderDescending" => rule => Sort(source, "OrderByDescending", rule),
            "Min" => rule => First("OrderBy", rule),
            "Max" => rule => First("OrderByDescending", rule),
            "GroupBy" => rule => WithKeys(call, StringOperation.Group, rule, 1),
            "Join" or "GroupJoin" or "LeftJoin" or "RightJoin"
                => rule => WithKeys(call, StringOperation.Equals, rule, 2, 3),
            "Distinct" => rule => Distinct(source, rule),
            "Union" => rule => Distinct(
                Expression.Call(linq, "Concat", [typeof(string)], source, call.Arguments[1]), rule),
            "Intersect" => rule => Distinct(Where(text => IsIn(call.Arguments[1], text, rule)), rule),
            "Except" => rule => Distinct(Where(text => Expression.Not(IsIn(call.Arguments[1], text, rule))), rule),
            _ => null,
        };

        Expression Where(Func<Expression, Expression> test)
            => Expression.Call(linq, "Where", [typeof(string)], source, OverText(test));

        Expression Sort(Expression texts, string method, StringRule rule) => Expression.Call(
            linq,
            method,
            [typeof(string), typeof(string)],
            texts,
            OverText(text => Markers.Call(StringOperation.Order, rule, text)));

        // Min and Max pass over null, and give it where there is no text.
        Expression First(string method, StringRule rule) => Expression.Call(
            linq,
            "FirstOrDefault",
            [typeof(string)],
            Sort(Where(text => Expression.NotEqual(text, Expression.Constant(null, typeof(string)))), method, rule));

        Expression Distinct(Expression texts, StringRule rule) => Expression.Call(
            linq,
            "Distinct",
            [typeof(string)],
            Select(linq, texts, text => Markers.Call(StringOperation.Distinct, rule, text)));
    }

    /// <summary>Contains with a comparer, or on a collection that has one.</summary>
    private MethodCallExpression? Contains(MethodCallExpression call)
    {
        Expression[] arguments = call.Object is null ? [.. call.Arguments] : [call.Object, .. call.Arguments];
        if (arguments is not [var source, { Type: var type } item, .. var rest] || type != typeof(string))
        {
            return null;
        }

        source = SpanConversionFilter.IsConversion(source, out var array) ? array : source;
        var isKnown = call.Object is not null || IsLinq(call) || call.Method.DeclaringType == typeof(MemoryExtensions);
        if (!isKnown || !source.Type.IsAssignableTo(typeof(IEnumerable<string>)) || IsMadeOnClient(source))
        {
            return null;
        }

        return rest switch
        {
            [var comparer] when call.Object is null => RuleOf(comparer) is { } rule ? IsIn(source, item, rule) : null,
            [] => OwnRuleOf(source) is { FollowsColumn: false } rule ? IsIn(source, item, rule) : null,
            _ => null,
        };
    }

    private StringRule? OwnRuleOf(Expression collection) => collection switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert } conversion => OwnRuleOf(conversion.Operand),
        MethodCallExpression { Arguments: [var inner] } hint when IsOfEntityFramework(hint) => OwnRuleOf(inner),
        _ when CollectionRules.MayHaveComparer(collection.Type)
            => inputs.Read(collection, null, static (value, _) => CollectionRules.Of(value)),
        _ => null,
    };

    private MethodCallExpression IsIn(Expression source, Expression item, StringRule rule)
    {
        // EF Core sees through ToList only for the list's own methods.
        source = source is MethodCallExpression { Method.Name: "ToList" } list && IsLinq(list)
            ? list.Arguments[0]
            : source;
        var linq = source.Type.IsAssignableTo(typeof(IQueryable)) ? typeof(Queryable) : typeof(Enumerable);
        source = source.Type.IsValueType ? Expression.Convert(source, typeof(IEnumerable<string>)) : source;
        if (rule.FollowsColumn)
        {
            return Expression.Call(linq, "Contains", [typeof(string)], source, item);
        }

        if (item is ConstantExpression or QueryParameterExpression)
        {
            // The column is on the other side, where only an equality lets its index serve.
            var isItem = OverText(text => Markers.Call(StringOperation.Equals, rule, text, item));
            return Expression.Call(linq, "Any", [typeof(string)], source, isItem);
        }

        if (dialect.ConvertsElements)
        {
            // A projection makes the provider write a subquery, whose column can be converted, and not an array.
            source = Select(linq, source, text => Markers.Call(StringOperation.In, default, text));
        }

        return Expression.Call(
            linq, "Contains", [typeof(string)], source, Markers.Call(StringOperation.In, rule, item));
    }
}
