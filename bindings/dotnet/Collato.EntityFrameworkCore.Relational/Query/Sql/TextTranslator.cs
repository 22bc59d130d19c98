using System.Reflection;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Measures, cuts and edits text as .NET does. The providers count code points, know only some white space, and test
/// for the empty string with <c>=</c>, which a collation may find true of spaces or symbols.
/// </summary>
internal sealed class TextTranslator(ISqlExpressionFactory sql)
    : IMemberTranslatorPlugin, IMemberTranslator, IMethodCallTranslatorPlugin, IMethodCallTranslator
{
    private static readonly string _whiteSpace
        = string.Concat(Enumerable.Range(0, char.MaxValue).Select(unit => (char)unit).Where(char.IsWhiteSpace));

    IEnumerable<IMemberTranslator> IMemberTranslatorPlugin.Translators => [this];

    IEnumerable<IMethodCallTranslator> IMethodCallTranslatorPlugin.Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance, MemberInfo member, Type returnType, IDiagnosticsLogger<DbLoggerCategory.Query> logger)
        => member.DeclaringType == typeof(string) && member.Name == nameof(string.Length) ? Length(instance!) : null;

    public SqlExpression? Translate(
        SqlExpression? instance,
        MethodInfo method,
        IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger)
    {
        if (method.DeclaringType != typeof(string))
        {
            return null;
        }

        var namesNoCharacters = arguments is [] or [SqlConstantExpression { Value: null or char[] { Length: 0 } }];
        return method.Name switch
        {
            nameof(string.Substring) => Text("collato_substring", [instance!, .. arguments]),
            nameof(string.Replace) when arguments is [var old, var by] && by.Type == typeof(string)
                => Replace(instance!, old, by),
            nameof(string.Trim) when namesNoCharacters => Trim("trim", instance!),
            nameof(string.TrimStart) when namesNoCharacters => Trim("ltrim", instance!),
            nameof(string.TrimEnd) when namesNoCharacters => Trim("rtrim", instance!),
            nameof(string.IsNullOrEmpty) => sql.OrElse(sql.IsNull(arguments[0]), IsEmpty(arguments[0])),
            nameof(string.IsNullOrWhiteSpace)
                => sql.OrElse(sql.IsNull(arguments[0]), HasNoLength(Trim("ltrim", arguments[0]))),
            _ => null,
        };
    }

    private SqlExpression Length(SqlExpression text)
        => sql.Function("collato_length", [text], nullable: true, [true], typeof(int));

    private SqlExpression HasNoLength(SqlExpression text) => sql.Equal(Length(text), sql.Constant(0));

    /// <summary>The equality is there for the column's index.</summary>
    private SqlExpression IsEmpty(SqlExpression text)
        => sql.AndAlso(sql.Equal(text, sql.Constant("")), HasNoLength(text));

    /// <summary>To replace with null is to remove, where SQL would give NULL.</summary>
    private SqlExpression Replace(SqlExpression text, SqlExpression old, SqlExpression by)
    {
        var mapping = text.TypeMapping ?? old.TypeMapping ?? by.TypeMapping;
        SqlExpression[] arguments = [text, old, sql.Coalesce(by, sql.Constant(""), mapping)];
        return Text("replace", [.. arguments.Select(argument => sql.ApplyTypeMapping(argument, mapping))]);
    }

    private SqlExpression Trim(string function, SqlExpression text)
        => Text(function, [text, sql.Constant(_whiteSpace)]);

    private SqlExpression Text(string function, SqlExpression[] arguments) => sql.Function(
        function, arguments, nullable: true, arguments.Select(_ => true), typeof(string), arguments[0].TypeMapping);
}
