using System.Globalization;
using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Collato.EntityFrameworkCore;

/// <summary>Rewrites the methods that compare, search or change the case of one or two strings.</summary>
internal sealed class StringMethodRewriter(RuleInputs inputs, QueryCompilationContext compilation) : ExpressionVisitor
{
    private static readonly ConstantExpression _zero = Expression.Constant(0);

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        node = (MethodCallExpression)base.VisitMethodCall(node);
        return StringCall.Read(node) is { } call && Rewrite(call) is { } rewritten && rewritten.Type == node.Type
            ? rewritten
            : node;
    }

    /// <summary><c>Compare(a, b, rule) &lt; 0</c> becomes <c>a &lt; b</c>, which an index can serve.</summary>
    protected override Expression VisitBinary(BinaryExpression node)
    {
        var isMirrored = node.Left is ConstantExpression { Value: 0 };
        var (compared, other) = isMirrored ? (node.Right, node.Left) : (node.Left, node.Right);
        if (OperationOf(node.NodeType) is not { } operation
            || other is not ConstantExpression { Value: 0 }
            || compared is not MethodCallExpression method
            || StringCall.Read(method) is not { } call
            || OrderOf(call) is not { } rule)
        {
            return base.VisitBinary(node);
        }

        var (left, right) = (Visit(call.Texts[0]), Visit(call.Texts[1]));
        var test = isMirrored ? Markers.Call(operation, rule, right, left) : Markers.Call(operation, rule, left, right);
        return node.NodeType == ExpressionType.NotEqual ? Expression.Not(test) : test;
    }

    private static StringOperation? OperationOf(ExpressionType type) => type switch
    {
        ExpressionType.Equal or ExpressionType.NotEqual => StringOperation.Equals,
        ExpressionType.LessThan => StringOperation.Less,
        ExpressionType.LessThanOrEqual => StringOperation.LessOrEqual,
        ExpressionType.GreaterThan => StringOperation.Greater,
        ExpressionType.GreaterThanOrEqual => StringOperation.GreaterOrEqual,
        _ => null,
    };

    private Expression? Rewrite(StringCall call) => call switch
    {
        { Name: "IndexOf", Texts.Count: 2 } => IndexOf(call),
        { Numbers.Count: > 0 } => null,
        { Texts: [{ Type: var type }] } when type == typeof(string) => ChangeCase(call),
        { Texts.Count: not 2 } => null,
        { Name: "Equals", Authority: null, Manner: null } => null,
        { Name: "Equals" } => Test(StringOperation.Equals, call),
        { Name: "StartsWith" or "IsPrefix" } => Test(StringOperation.StartsWith, call),
        { Name: "EndsWith" or "IsSuffix" } => Test(StringOperation.EndsWith, call),
        { Name: "Contains" } => Test(StringOperation.Contains, call),
        _ => Sign(call),
    };

    /// <summary>A call that names no rule follows the column.</summary>
    private StringRule? RuleOf(StringCall call)
    {
        if (call is not { Authority: null, Manner: null })
        {
            return inputs.Read(call.Authority, call.Manner, StringCall.RuleOf);
        }

        var isOrdinal = call.Name == "Contains" || call.Texts[1].Type == typeof(char);
        return new StringRule(ComparisonRule.Column, Options: isOrdinal ? CompareOptions.Ordinal : default);
    }

    /// <summary>The rule of a call that gives the order of two strings, or null for any other call.</summary>
    private StringRule? OrderOf(StringCall call) => call switch
    {
        not { Texts.Count: 2, Numbers.Count: 0 } => null,
        { Name: "CompareOrdinal" } => new StringRule(ComparisonRule.Ordinal),
        { Name: "Compare" or "CompareTo" } => RuleOf(call),
        _ => null,
    };

    private MethodCallExpression? Test(StringOperation operation, StringCall call)
        => RuleOf(call) is { } rule ? Markers.Call(operation, rule, call.Texts[0], AsText(call.Texts[1])) : null;

    private ConditionalExpression? Sign(StringCall call)
        => OrderOf(call) is { } rule
            ? Expression.Condition(
                Markers.Call(StringOperation.Less, rule, call.Texts[0], call.Texts[1]),
                Expression.Constant(-1),
                Expression.Condition(
                    Markers.Call(StringOperation.Greater, rule, call.Texts[0], call.Texts[1]),
                    Expression.Constant(1),
                    _zero))
            : null;

    /// <summary>
    /// With a start, .NET searches that slice of the text and counts from the whole text's beginning.
    /// </summary>
    private Expression? IndexOf(StringCall call)
    {
        if (RuleOf(call) is not { } rule)
        {
            return null;
        }

        if (call.Numbers is not [var start, ..])
        {
            return Markers.Call(StringOperation.IndexOf, rule, call.Texts[0], AsText(call.Texts[1]));
        }

        var slice = Expression.Call(call.Texts[0], nameof(string.Substring), [], [.. call.Numbers]);
        var found = Markers.Call(StringOperation.IndexOf, rule, slice, AsText(call.Texts[1]));
        return Expression.Condition(
            Expression.LessThan(found, _zero), Expression.Constant(-1), Expression.Add(found, start));
    }

    private MethodCallExpression? ChangeCase(StringCall call)
    {
        var rule = call.Name switch
        {
            "ToLowerInvariant" or "ToUpperInvariant" => new StringRule(ComparisonRule.InvariantCulture),
            "ToLower" or "ToUpper" => inputs.Read(call.Authority, null, StringCall.CasingOf),
            _ => null,
        };
        var operation = call.Name.StartsWith("ToLower", StringComparison.Ordinal)
            ? StringOperation.Lower
            : StringOperation.Upper;
        return rule is null ? null : Markers.Call(operation, rule.Value, call.Texts[0]);
    }

    /// <summary>
    /// A character is made a string on the client if it can be, since a server's character type loses a space.
    /// </summary>
    private Expression AsText(Expression value)
    {
        if (value.Type == typeof(string))
        {
            return value;
        }

        var toString = typeof(char).GetMethod(nameof(ToString), [])!;
        return value switch
        {
            ConstantExpression { Value: char character } => Expression.Constant(character.ToString()),
            QueryParameterExpression parameter when inputs.HasParameter(parameter.Name)
                => compilation.RegisterRuntimeParameter(
                    $"{parameter.Name}_as_text",
                    Expression.Lambda(
                        Expression.Call(RuleInputs.ValueOf(parameter), toString),
                        QueryCompilationContext.QueryContextParameter)),
            _ => SpaceIfEmpty(Expression.Call(value, toString)),
        };
    }

    private static ConditionalExpression SpaceIfEmpty(Expression text)
        => Expression.Condition(
            Expression.Equal(Expression.Property(text, nameof(string.Length)), _zero), Expression.Constant(" "), text);
}
