using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>Asks the engine for the translations of one query, and logs what it has to say about them.</summary>
internal sealed class OperationTranslator(
    DbContext context, Dialect dialect, IDiagnosticsLogger<DbLoggerCategory.Query> logger)
{
    private readonly HashSet<string> _reported = [];
    private readonly Dictionary<Operand, List<Diagnostic>> _mismatches = [];

    private ModelCatalog Model => field ??= ModelCatalog.Of(context);

    /// <summary>
    /// What the engine needs to know of an operand. Its SQL is ours to write, so any stands in for it.
    /// </summary>
    public Operand Describe(SqlExpression operand, TableScope scope)
    {
        var described = (operand, scope.Trace(operand)) switch
        {
            (SqlConstantExpression or SqlParameterExpression, _) => new Operand(OperandKind.Parameter),
            (CollateExpression collated, _) => Expression(collated.Collation),
            (_, (ColumnExpression column, { } table, _)) => Model.FindColumn(table.Schema, table.Name, column.Name),
            _ => null,
        };
        return (described ?? Expression()) with { IsNullable = operand is not ColumnExpression { IsNullable: false } };
    }

    public static Operand Expression(string? collation = null)
        => new(OperandKind.Expression, "expression") { Collation = collation };

    /// <exception cref="InvalidOperationException">It can't be exact.</exception>
    public Translation Translate(StringOperation operation, StringRule rule, Operand left, Operand? right = null)
    {
        var request = dialect.Request(operation, rule);
        if (operation is StringOperation.Order or (>= StringOperation.Less and <= StringOperation.GreaterOrEqual))
        {
            // EF Core itself gives equality and lists the nulls of C#.
            request = request with { Options = request.Options | TranslationOptions.HostNulls };
        }

        try
        {
            if (!rule.FollowsColumn && operation is not (StringOperation.Lower or StringOperation.Upper))
            {
                (left, right) = (Confirmed(left), right is null ? null : Confirmed(right));
            }

            Operand[] operands = right is null ? [left] : [left, right];
            var isOpaque = operands.Any(operand => operand is { Kind: OperandKind.Column, Table: null });
            var translation = request.Translate(left, right, isOpaque ? null : Model.Catalog);
            foreach (var diagnostic in dialect.Review(translation, request, operands, Model))
            {
                Report(diagnostic);
            }

            return translation;
        }
        catch (CollatoException refusal) when (refusal is UnsupportedOperationException or InvalidCollationException)
        {
            // Applications catch this type for any query that EF Core can't translate.
            throw new InvalidOperationException($"The query can't be translated: {refusal.Message}", refusal);
        }
    }

    /// <summary>
    /// That depends only on the database and on whether the text may be null, not on which column it is.
    /// </summary>
    public bool NeedsNullsFirst(PendingExpression key)
    {
        var text = Expression() with { IsNullable = key.Left is not ColumnExpression { IsNullable: false } };
        return Translate(StringOperation.Order, default, text).Root.Kind == NodeKind.NullsFirst;
    }

    public SqlExpression Collate(SqlExpression text, string name) => dialect.Collate(text, name, Model, Report);

    /// <summary>
    /// A column that the database has otherwise than the model is taken for one of no known collation. It then gets a
    /// COLLATE, which is right both before the migration and after it.
    /// </summary>
    private Operand Confirmed(Operand operand)
    {
        if (operand.Table is null)
        {
            return operand;
        }

        if (!_mismatches.TryGetValue(operand, out var mismatches))
        {
            _mismatches[operand] = mismatches = [.. dialect.FindMismatches(operand, Model.Catalog, context)];
            mismatches.ForEach(mismatch => Report(mismatch.WithFixInCSharp()));
        }

        return mismatches is [] ? operand : Expression() with { IsNullable = operand.IsNullable };
    }

    private void Report(Diagnostic diagnostic)
    {
        if (_reported.Add(diagnostic.Message))
        {
            logger.Report(diagnostic);
        }
    }
}
