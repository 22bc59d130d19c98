using System.Globalization;
using System.Linq.Expressions;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// A call of a method of string, CompareInfo, TextInfo or a comparer, with its arguments sorted by role.
/// </summary>
internal sealed class StringCall
{
    private StringCall(MethodCallExpression call) => Name = call.Method.Name;

    public string Name { get; }

    /// <summary>The strings and characters that it works on.</summary>
    public List<Expression> Texts { get; } = [];

    /// <summary>Its positions and lengths.</summary>
    public List<Expression> Numbers { get; } = [];

    /// <summary>A culture or a comparer, if it has one.</summary>
    public Expression? Authority { get; private set; }

    /// <summary>A StringComparison, CompareOptions or the flag to ignore case, if it has one.</summary>
    public Expression? Manner { get; private set; }

    /// <summary>Returns null for any other call, and for overloads on spans, runes and objects.</summary>
    public static StringCall? Read(MethodCallExpression call)
    {
        var read = new StringCall(call);
        if (call.Method.DeclaringType == typeof(string))
        {
            return call.Arguments.Prepend(call.Object).OfType<Expression>().All(read.Add) ? read : null;
        }

        read.Authority = call.Object;
        return IsAuthority(call.Object?.Type) && call.Arguments.All(read.Add) ? read : null;
    }

    /// <summary>The rule that the values of <see cref="Authority"/> and <see cref="Manner"/> make.</summary>
    public static StringRule RuleOf(object? authority, object? manner)
    {
        var options = manner is true ? CompareOptions.IgnoreCase : manner as CompareOptions? ?? CompareOptions.None;
        return (authority, manner) switch
        {
            (_, StringComparison comparison) => StringRule.Of(comparison),
            (CultureInfo culture, _) => StringRule.Of(culture.CompareInfo, options),
            (CompareInfo culture, _) => StringRule.Of(culture, options),
            (null, bool ignoresCase) => StringRule.Of(
                ignoresCase ? StringComparison.CurrentCultureIgnoreCase : StringComparison.CurrentCulture),
            (null, _) => StringRule.Of(CultureInfo.CurrentCulture.CompareInfo, options),
            _ => StringRule.OfComparer(authority),
        };
    }

    /// <summary>The same for a change of case, which follows a culture's TextInfo.</summary>
    public static StringRule CasingOf(object? authority, object? _)
    {
        var casing = authority as TextInfo ?? (authority as CultureInfo ?? CultureInfo.CurrentCulture).TextInfo;
        return new StringRule(ComparisonRule.Culture, casing.CultureName);
    }

    private static bool IsAuthority(Type? type)
        => type == typeof(CompareInfo)
            || type == typeof(TextInfo)
            || typeof(IComparer<string>).IsAssignableFrom(type)
            || typeof(IEqualityComparer<string>).IsAssignableFrom(type);

    private bool Add(Expression argument)
    {
        var type = argument.Type;
        if (type == typeof(string) || type == typeof(char))
        {
            Texts.Add(argument);
        }
        else if (type == typeof(int))
        {
            Numbers.Add(argument);
        }
        else if (type == typeof(StringComparison) || type == typeof(CompareOptions) || type == typeof(bool))
        {
            Manner = argument;
        }
        else if (type.IsAssignableTo(typeof(CultureInfo)))
        {
            Authority = argument;
        }
        else
        {
            return false;
        }

        return true;
    }
}
