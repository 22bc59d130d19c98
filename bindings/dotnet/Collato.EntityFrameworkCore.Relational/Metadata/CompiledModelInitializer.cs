using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Storage;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// Gives a model from <c>dotnet ef dbcontext optimize</c> its key comparers back. Its code has neither collations nor
/// type mappings, but it does have runtime annotations, which snapshots and migrations leave out.
/// </summary>
internal sealed class CompiledModelInitializer(
    ModelRuntimeInitializerDependencies dependencies, RelationalModelRuntimeInitializerDependencies relational)
    : RelationalModelRuntimeInitializer(dependencies, relational)
{
    // Users' compiled models hold these names.
    private const string HasKeyCollations = "Collato:HasKeyCollations";
    private const string KeyCollation = "Collato:KeyCollation";

    public override IModel Initialize(
        IModel model, bool designTime = true, IDiagnosticsLogger<DbLoggerCategory.Model.Validation>? logger = null)
    {
        var isCompiled = model.GetType().IsSubclassOf(typeof(RuntimeModel));
        return isCompiled && model.FindRuntimeAnnotation(HasKeyCollations) is null
            ? throw new InvalidOperationException(
                $"The compiled model {model.GetType().Name} was made without Collato, so it would match keys by their "
                + "exact text. Delete it, and run 'dotnet ef dbcontext optimize' again.")
            : base.Initialize(model, designTime, logger);
    }

    protected override void InitializeModel(IModel model, bool designTime, bool prevalidation)
    {
        base.InitializeModel(model, designTime, prevalidation);
        if (prevalidation)
        {
            return;
        }

        foreach (var property in model.GetEntityTypes().SelectMany(type => type.GetFlattenedDeclaredProperties()))
        {
            if (property is RuntimeProperty compiled)
            {
                Restore(compiled);
            }
            else if (property.GetCollation() is not null && property.GetTypeMapping().GetKeyCollation() is { } keys)
            {
                property.SetRuntimeAnnotation(KeyCollation, keys.Name);
            }
        }

        model.SetRuntimeAnnotation(HasKeyCollations, true);
    }

    private static void Restore(RuntimeProperty property)
    {
        if (property.FindRuntimeAnnotation(KeyCollation)?.Value is string name)
        {
            var collation = Collation.FromName(name);
            property.TypeMapping = ((RelationalTypeMapping)property.TypeMapping)
                .WithKeysUnder(collation, KeyComparers.ForStoredValues(property, collation));
        }
    }
}
