using System.Globalization;
using System.Reflection;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>Turns calls of <see cref="Markers"/> into <see cref="PendingExpression"/>s.</summary>
internal sealed class MarkerTranslator(
    ISqlExpressionFactory sql, IRelationalTypeMappingSource mappings, Dialect dialect)
    : IMethodCallTranslatorPlugin, IMethodCallTranslator
{
    public IEnumerable<IMethodCallTranslator> Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance,
        MethodInfo method,
        IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger)
    {
        if (method.DeclaringType != typeof(Markers))
        {
            return null;
        }

        var operation = Constant<StringOperation>(0);
        var rule = new StringRule(Constant<ComparisonRule>(1), Constant<string?>(2), Constant<CompareOptions>(3));
        var (left, right) = (arguments[4], arguments.ElementAtOrDefault(5));
        var text = left.TypeMapping ?? right?.TypeMapping ?? mappings.FindMapping(typeof(string))!;
        (left, right) = (sql.ApplyTypeMapping(left, text), sql.ApplyTypeMapping(right, text));
        if (method.Name == nameof(Markers.ChangeCase))
        {
            return new PendingExpression(operation, rule, left, null, text);
        }

        RefuseConverted(arguments[4], rule);
        RefuseConverted(arguments.ElementAtOrDefault(5), rule);
        return (operation, right) switch
        {
            (_, null) => Key(operation, rule, left),
            (StringOperation.Equals, _) => sql.Equal(Key(operation, rule, left), Key(operation, rule, right)),
            _ => new PendingExpression(operation, rule, left, right, mappings.FindMapping(method.ReturnType)!),
        };

        T Constant<T>(int position) => (T)((SqlConstantExpression)arguments[position]).Value!;
    }

    private static void RefuseConverted(SqlExpression? operand, StringRule rule)
    {
        if (!rule.FollowsColumn && operand is { TypeMapping.Converter: not null })
        {
            var name = (operand as ColumnExpression)?.Name ?? "A property";
            throw new InvalidOperationException(
                $"{name} has a value converter, so the database doesn't hold the text that .NET would compare "
                + $"by {rule}. To compare the stored text, use == or EF.Functions.Collate.");
        }
    }

    /// <summary>EF Core splits ordered rows into groups on the client, by the comparer of the key's mapping.</summary>
    private PendingExpression Key(StringOperation operation, StringRule rule, SqlExpression text)
    {
        var mapping = text.TypeMapping!;
        if (operation is StringOperation.Group or StringOperation.Distinct
            && (rule.CollationName ?? dialect.Request(operation, rule).GetCollation()) is { Length: > 0 } name)
        {
            mapping = mapping.WithKeysUnder(Collation.FromName(name));
        }

        return new PendingExpression(operation, rule, text, null, mapping);
    }
}
