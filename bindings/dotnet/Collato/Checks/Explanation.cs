using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>What a statement compares, and how SQLite would run it.</summary>
/// <param name="Comparisons">The places where it compares, sorts or groups text.</param>
/// <param name="LoweredSql">The SQL that SQLite is given, or null for a statement that SQLite lacks.</param>
/// <param name="Plan">SQLite's query plan.</param>
/// <param name="Diagnostics">What was found in it.</param>
public sealed record Explanation(
    IReadOnlyList<ExplainedComparison> Comparisons,
    string? LoweredSql,
    IReadOnlyList<PlanStep> Plan,
    IReadOnlyList<Diagnostic> Diagnostics)
{
    internal static Explanation Take(ExplanationHandle explanation, NativeText sql)
    {
        using (explanation)
        {
            return new Explanation(
                ReadAll(
                    position => Native.ExplanationComparisonAt(explanation, position),
                    (each, _) => new ExplainedComparison(
                        sql.RangeOf(each.Span),
                        each.Operation.ToString(),
                        each.Collation.ToString(),
                        each.Reason.ToString())),
                Native.ExplanationLoweredSql(explanation).ToStringOrNull(),
                ReadAll(
                    position => Native.ExplanationStepAt(explanation, position),
                    (step, _) => new PlanStep((int)step.Depth, step.Detail.ToString())),
                Diagnostic.ReadAll(Native.ExplanationDiagnostics(explanation)));
        }
    }
}

/// <summary>A place where a statement compares, sorts or groups text.</summary>
/// <param name="Span">Where it is in the SQL that was explained.</param>
/// <param name="Operation">Such as "comparison" or "ORDER BY".</param>
/// <param name="Collation">The collation that decides.</param>
/// <param name="Reason">Why, such as "implicit, from users.name".</param>
public sealed record ExplainedComparison(Range Span, string Operation, string Collation, string Reason);

/// <summary>A line of SQLite's query plan.</summary>
/// <param name="Depth">0, or one more than the step that it is part of.</param>
/// <param name="Detail">What SQLite does.</param>
public sealed record PlanStep(int Depth, string Detail);
