using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Collato.EntityFrameworkCore;

/// <summary>Comparers that make EF Core tell values apart as a collation does.</summary>
internal static class KeyComparers
{
    private static readonly ValueComparer<string> _ordinal = new(favorStructuralComparisons: false);

    private interface IHasCollation
    {
        Collation Collation { get; }
    }

    /// <summary>
    /// The comparer of stored values orders the commands of a save by their keys, but for other columns it decides
    /// whether a replaced owned entity or a seed has changed.
    /// </summary>
    public static ValueComparer ForStoredValues(IReadOnlyProperty property, Collation collation)
        => property.IsKey() || property.IsForeignKey() ? Create(typeof(string), converter: null, collation) : _ordinal;

    /// <summary>Whether the database holds such a value as text that a collation applies to.</summary>
    public static bool StoresText(this RelationalTypeMapping mapping)
        => mapping.ElementTypeMapping is null
            && (mapping.Converter?.ProviderClrType ?? mapping.ClrType) == typeof(string)
            && mapping.StoreTypeNameBase is not ("json" or "jsonb" or "xml");

    public static Collation? GetKeyCollation(this CoreTypeMapping mapping)
        => (mapping.KeyComparer as IHasCollation)?.Collation;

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
            typeof(CollatedComparer<>).MakeGenericType(type),
            collation,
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

    private sealed class CollatedComparer<T>(
        Collation collation, Expression<Func<T?, T?, bool>> equals, Expression<Func<T, int>> hash)
        : ValueComparer<T>(equals, hash), IHasCollation
    {
        public Collation Collation => collation;
    }
}
