using Collato.Interop;
using static Collato.Interop.Marshalling;

namespace Collato;

/// <summary>What a migration would do to a schema, and the SQL for it.</summary>
/// <param name="Changes">The columns that change.</param>
/// <param name="Dependents">What is rebuilt, or may change its meaning.</param>
/// <param name="Validations">The constraints that it could break. The SQL checks them itself.</param>
/// <param name="ForwardSql">The statements that make all changes. They begin no transaction.</param>
/// <param name="ReverseSql">The statements that undo them.</param>
/// <param name="Diagnostics">What is worth knowing about the result.</param>
public sealed record MigrationPlan(
    IReadOnlyList<ColumnChange> Changes,
    IReadOnlyList<MigrationDependent> Dependents,
    IReadOnlyList<MigrationValidation> Validations,
    string ForwardSql,
    string ReverseSql,
    IReadOnlyList<Diagnostic> Diagnostics)
{
    internal static MigrationPlan Take(MigrationPlanHandle plan)
    {
        using (plan)
        {
            return new MigrationPlan(
                ReadAll(position => Native.MigrationPlanChangeAt(plan, position), ColumnChange.Read),
                ReadAll(position => Native.MigrationPlanDependentAt(plan, position), MigrationDependent.Read),
                ReadAll(position => Native.MigrationPlanValidationAt(plan, position), MigrationValidation.Read),
                Native.MigrationPlanSql(plan, NativeMigrationDirection.Forward).ToString(),
                Native.MigrationPlanSql(plan, NativeMigrationDirection.Reverse).ToString(),
                Diagnostic.ReadAll(Native.MigrationPlanDiagnostics(plan)));
        }
    }
}

/// <summary>A column whose collation changes.</summary>
/// <param name="Schema">Its table's schema.</param>
/// <param name="Table">Its table.</param>
/// <param name="Column">Its name.</param>
/// <param name="OldCollation">The collation that it has.</param>
/// <param name="NewCollation">The collation that it gets.</param>
/// <param name="ForwardSql">One statement that makes this change alone, without a semicolon.</param>
/// <param name="ReverseSql">One that undoes it.</param>
public sealed record ColumnChange(
    string? Schema,
    string Table,
    string Column,
    string OldCollation,
    string NewCollation,
    string ForwardSql,
    string ReverseSql)
{
    internal static ColumnChange Read(NativeColumnChange change, nuint _) => new(
        change.Schema.ToStringOrNull(),
        change.Table.ToString(),
        change.Column.ToString(),
        change.OldCollation.ToString(),
        change.NewCollation.ToString(),
        change.ForwardSql.ToString(),
        change.ReverseSql.ToString());
}

/// <summary>An object that a migration rebuilds, or whose meaning it may change.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Schema">Its schema.</param>
/// <param name="Table">The table that it belongs to; for a view or a table, itself.</param>
/// <param name="Name">Its name.</param>
public sealed record MigrationDependent(DependentKind Kind, string? Schema, string Table, string Name)
{
    internal static MigrationDependent Read(NativeDependent dependent, nuint _) => new(
        dependent.Kind, dependent.Schema.ToStringOrNull(), dependent.Table.ToString(), dependent.Name.ToString());
}

/// <summary>A constraint that a migration could break.</summary>
/// <param name="Kind">What could go wrong.</param>
/// <param name="Schema">Its table's schema.</param>
/// <param name="Table">Its table.</param>
/// <param name="Constraint">Such as "UNIQUE (name)".</param>
/// <param name="Query">Lists the rows that would break it, if it is run before the change.</param>
public sealed record MigrationValidation(
    ValidationKind Kind, string? Schema, string Table, string Constraint, string Query)
{
    internal static MigrationValidation Read(NativeValidation validation, nuint _) => new(
        validation.Kind,
        validation.Schema.ToStringOrNull(),
        validation.Table.ToString(),
        validation.Constraint.ToString(),
        validation.Query.ToString());
}
