using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;

namespace Collato.EntityFrameworkCore;

/// <summary>Writes collations and kinds of index, and changes a column's collation by the engine's plan.</summary>
internal sealed class CollatoMigrationsSqlGenerator(
    MigrationsSqlGeneratorDependencies dependencies, IRelationalAnnotationProvider annotations)
    : SqliteMigrationsSqlGenerator(dependencies, annotations)
{
    public override IReadOnlyList<MigrationCommand> Generate(
        IReadOnlyList<MigrationOperation> operations,
        IModel? model = null,
        MigrationsSqlGenerationOptions options = MigrationsSqlGenerationOptions.Default)
        => base.Generate(CollationChanges.Plan(operations), model, options);

    protected override void Generate(
        CreateIndexOperation operation, IModel? model, MigrationCommandListBuilder builder, bool terminate = true)
    {
        var helper = Dependencies.SqlGenerationHelper;
        var kind = operation.GetKind();
        builder.Append(operation.IsUnique ? "CREATE UNIQUE INDEX " : "CREATE INDEX ")
            .Append(helper.DelimitIdentifier(operation.Name))
            .Append(" ON ")
            .Append(helper.DelimitIdentifier(operation.Table, operation.Schema))
            .Append(kind == IndexKind.BTree ? "" : $" USING {kind.ToString().ToUpperInvariant()}")
            .Append($" ({string.Join(", ", operation.Columns.Select(Term))})");
        IndexOptions(operation, model, builder);
        if (terminate)
        {
            builder.AppendLine(helper.StatementTerminator);
            EndStatement(builder);
        }

        string Term(string column, int position)
            => helper.DelimitIdentifier(column)
                + (operation.GetCollationAt(position) is { } name ? $" COLLATE {CollationNames.ToSql(name)}" : "")
                + (operation.IsDescending is { } flags && (flags is [] || flags[position]) ? " DESC" : "");
    }

    protected override void ColumnDefinition(
        string? schema,
        string table,
        string name,
        ColumnOperation operation,
        IModel? model,
        MigrationCommandListBuilder builder)
    {
        // Quoting a name that has its quotes changes nothing, so an operation may come here twice.
        operation.Collation = operation.Collation is { } collation ? CollationNames.ToSql(collation) : null;
        base.ColumnDefinition(schema, table, name, operation, model, builder);
    }
}
