using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Sqlite.Metadata.Internal;

namespace Collato.EntityFrameworkCore;

/// <summary>Carries an index's collations and kind into migrations, and into the indexes of a rebuilt table.</summary>
internal sealed class CollatoAnnotationProvider(RelationalAnnotationProviderDependencies dependencies)
    : SqliteAnnotationProvider(dependencies)
{
    private static readonly string[] _indexAnnotations = [RelationalAnnotationNames.Collation, AnnotationNames.Kind];

    public override IEnumerable<IAnnotation> For(ITableIndex index, bool designTime)
        => base.For(index, designTime).Concat(
            designTime
                ? _indexAnnotations.Select(index.MappedIndexes.First().FindAnnotation).OfType<IAnnotation>()
                : []);
}
