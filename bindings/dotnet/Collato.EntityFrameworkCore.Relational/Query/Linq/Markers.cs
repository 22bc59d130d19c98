using System.Globalization;
using System.Linq.Expressions;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// The few methods that every string comparison in a query is rewritten to. Their bodies run only where EF Core
/// evaluates the last projection on the client. It allows only plain constants there, so a rule comes in its parts.
/// </summary>
internal static class Markers
{
    /// <summary>A call of the marker for an operation on one or two texts.</summary>
    public static MethodCallExpression Call(
        StringOperation operation, StringRule rule, Expression left, Expression? right = null)
    {
        var name = operation switch
        {
            StringOperation.Lower or StringOperation.Upper => nameof(ChangeCase),
            StringOperation.IndexOf => nameof(IndexOf),
            _ => right is null ? nameof(Key) : nameof(Test),
        };
        Expression[] request =
        [
            Expression.Constant(operation),
            Expression.Constant(rule.Rule),
            Expression.Constant(rule.Name, typeof(string)),
            Expression.Constant(rule.Options),
        ];
        return Expression.Call(
            typeof(Markers).GetMethod(name)!, right is null ? [.. request, left] : [.. request, left, right]);
    }

    public static bool Test(
        StringOperation operation,
        ComparisonRule rule,
        string? name,
        CompareOptions options,
        string? left,
        string? right)
    {
        var collation = new StringRule(rule, name, options).ToCollation();
        return operation switch
        {
            StringOperation.Equals => collation.Equals(left, right),
            StringOperation.Less => collation.Compare(left, right) < 0,
            StringOperation.LessOrEqual => collation.Compare(left, right) <= 0,
            StringOperation.Greater => collation.Compare(left, right) > 0,
            StringOperation.GreaterOrEqual => collation.Compare(left, right) >= 0,
            _ when left is null || right is null => false,
            StringOperation.StartsWith => collation.StartsWith(left, right),
            StringOperation.EndsWith => collation.EndsWith(left, right),
            _ => collation.Contains(left, right),
        };
    }

    public static int IndexOf(
        StringOperation _, ComparisonRule rule, string? name, CompareOptions options, string left, string right)
        => new StringRule(rule, name, options).ToCollation().IndexOf(left, right);

    public static string? ChangeCase(
        StringOperation operation, ComparisonRule _, string? name, CompareOptions __, string? text)
    {
        var culture = CultureInfo.GetCultureInfo(name ?? "");
        return operation == StringOperation.Lower ? text?.ToLower(culture) : text?.ToUpper(culture);
    }

    /// <summary>
    /// Text that is sorted, grouped, joined or looked up by a comparer, which this alone can't apply.
    /// </summary>
    public static string? Key(
        StringOperation operation, ComparisonRule rule, string? name, CompareOptions _, string? __)
        => throw new InvalidOperationException(
            $"The comparer of this query ({operation}, {new StringRule(rule, name)}) applies to text that "
            + "only the client can work out. Call AsEnumerable() before the operator that takes it.");
}
