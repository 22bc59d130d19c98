using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Collato.EntityFrameworkCore;

/// <summary>Comparers that make EF Core tell values apart as a collation does.</summary>
internal static class KeyComparers
{
    public static ValueComparer Ordinal { get; } = new ValueComparer<string>(favorStructuralComparisons: false);

    public static ValueComparer ForText(Collation collation) => Create(typeof(string), converter: null, collation);

    public static RelationalTypeMapping WithKeysUnder(
        this RelationalTypeMapping mapping, Collation collation, ValueComparer? stored = null)
        => mapping.Clone(
            keyComparer: Create(mapping.ClrType, mapping.Converter, collation), providerValueComparer: stored);

    /// <summary>The expressions find the collation by name, since EF Core puts them into compiled queries.</summary>
    private static ValueComparer Create(Type type, ValueConverter? converter, Collation collation)
    {
        var (left, right) = (Expression.Parameter(type, "left"), Expression.Parameter(type, "right"));
        var rules = Expression.Call(
            typeof(Collation), nameof(Collation.FromName), [], Expression.Constant(collation.Name));
        var equals = typeof(StringComparer).GetMethod(nameof(Equals), [typeof(string), typeof(string)])!;
        var hash = typeof(StringComparer).GetMethod(nameof(GetHashCode), [typeof(string)])!;
        return (ValueComparer)Activator.CreateInstance(
            typeof(ValueComparer<>).MakeGenericType(type),
            Expression.Lambda(Expression.Call(rules, equals, Stored(left), Stored(right)), left, right),
            Expression.Lambda(Expression.Call(rules, hash, Stored(left)), left))!;

        Expression Stored(ParameterExpression value)
        {
            if (converter?.ConvertToProviderExpression is not { } convert)
            {
                return value;
            }

            var text = ReplacingExpressionVisitor.Replace(convert.Parameters[0], value, convert.Body);
            return type.IsValueType
                ? text
                : Expression.Condition(
                    Expression.ReferenceEqual(value, Expression.Constant(null)),
                    Expression.Constant(null, typeof(string)),
                    text);
        }
    }
}
