using System.Collections;
using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Reflection;

namespace Collato.EntityFrameworkCore;

/// <summary>Finds the rule by which a collection's own <c>Contains</c> compares strings.</summary>
internal static class CollectionRules
{
    private static readonly string[] _comparerProperties = ["Comparer", "KeyComparer", "Collation"];
    private static readonly ConcurrentDictionary<Type, Func<object, object?>> _readers = [];

    /// <summary>Whether a value of this type could be a collection with a comparer.</summary>
    public static bool MayHaveComparer(Type type)
        => !type.IsArray && type != typeof(List<string>) && !type.IsAssignableTo(typeof(IQueryable));

    /// <summary>A collection that was given no comparer names no rule, like a list.</summary>
    public static StringRule Of(object? collection)
    {
        var comparer = ComparerOf(collection);
        var isDefault = comparer == EqualityComparer<string>.Default || comparer == Comparer<string>.Default;
        return StringRule.OfComparer(isDefault ? null : comparer);
    }

    private static object? ComparerOf(object? collection)
        => collection is ICollection<string> or IReadOnlySet<string>
            ? _readers.GetOrAdd(collection.GetType(), ReaderOf)(collection)
            : null;

    private static Func<object, object?> ReaderOf(Type type)
    {
        if (_comparerProperties.Select(type.GetProperty).FirstOrDefault(found => found is not null) is { } property)
        {
            return property.GetValue;
        }

        var isKeys = type.Name.StartsWith("Key", StringComparison.Ordinal) && type.IsNested;
        if ((isKeys || type == typeof(ReadOnlySet<string>)) && WrappedCollection(type) is { } field)
        {
            // These show no comparer, but pass Contains on to a dictionary or a set that has one.
            return view => field.GetValue(view) is { } inner
                ? _readers.GetOrAdd(inner.GetType(), ReaderOf)(inner)
                : null;
        }

        var isSet = type.IsAssignableTo(typeof(ISet<string>)) || type.IsAssignableTo(typeof(IReadOnlySet<string>));
        return _ => isSet || isKeys
            ? throw new InvalidOperationException(
                $"Contains on a {type.Name} can't be translated, because it doesn't show its comparer. Name one, as in "
                + "values.Contains(text, StringComparer.Ordinal).")
            : null;
    }

    private static FieldInfo? WrappedCollection(Type type)
        => type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
            .FirstOrDefault(field => field.FieldType.IsAssignableTo(typeof(IEnumerable)));
}
