using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Scaffolding;
using Microsoft.EntityFrameworkCore.Sqlite.Design.Internal;

namespace Collato.EntityFrameworkCore;

/// <summary>Writes a scaffolded context's call of UseCollato.</summary>
internal sealed class CollatoCodeGenerator(ProviderCodeGeneratorDependencies dependencies)
    : ProviderCodeGenerator(dependencies)
{
    public override MethodCallCodeFragment GenerateUseProvider(
        string connectionString, MethodCallCodeFragment? providerOptions)
    {
        var useCollato = typeof(CollatoDbContextOptionsBuilderExtensions).GetMethod(
            nameof(CollatoDbContextOptionsBuilderExtensions.UseCollato),
            [typeof(DbContextOptionsBuilder), typeof(string), typeof(Action<CollatoDbContextOptionsBuilder>)])!;
        return providerOptions is null
            ? new(useCollato, connectionString)
            : new(useCollato, connectionString, new NestedClosureCodeFragment("options", providerOptions));
    }
}

/// <summary>Writes a scaffolded index's collations and kind as the calls that a person would write.</summary>
internal sealed class CollatoAnnotationCodeGenerator(AnnotationCodeGeneratorDependencies dependencies)
    : SqliteAnnotationCodeGenerator(dependencies)
{
    protected override MethodCallCodeFragment? GenerateFluentApi(IIndex index, IAnnotation annotation)
        => annotation switch
        {
            { Name: RelationalAnnotationNames.Collation, Value: string?[] names }
                => new(nameof(CollatoIndexBuilderExtensions.UseCollation), [.. names]),
            { Name: AnnotationNames.Kind } => new(nameof(CollatoIndexBuilderExtensions.HasKind), index.GetKind()),
            _ => base.GenerateFluentApi(index, annotation),
        };
}
