using System.Reflection;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>Length and Substring in UTF-16 units, as IndexOf counts. SQL's own functions count code points.</summary>
internal sealed class PositionTranslator(ISqlExpressionFactory sql)
    : IMemberTranslatorPlugin, IMemberTranslator, IMethodCallTranslatorPlugin, IMethodCallTranslator
{
    IEnumerable<IMemberTranslator> IMemberTranslatorPlugin.Translators => [this];

    IEnumerable<IMethodCallTranslator> IMethodCallTranslatorPlugin.Translators => [this];

    public SqlExpression? Translate(
        SqlExpression? instance, MemberInfo member, Type returnType, IDiagnosticsLogger<DbLoggerCategory.Query> logger)
        => member.DeclaringType == typeof(string) && member.Name == nameof(string.Length)
            ? sql.Function("collato_length", [instance!], nullable: true, [true], returnType)
            : null;

    public SqlExpression? Translate(
        SqlExpression? instance,
        MethodInfo method,
        IReadOnlyList<SqlExpression> arguments,
        IDiagnosticsLogger<DbLoggerCategory.Query> logger)
    {
        if (method.DeclaringType != typeof(string) || method.Name != nameof(string.Substring))
        {
            return null;
        }

        SqlExpression[] all = [instance!, .. arguments];
        return sql.Function(
            "collato_substring", all, nullable: true, all.Select(_ => true), typeof(string), instance!.TypeMapping);
    }
}
