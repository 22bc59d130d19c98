using System.Collections.Concurrent;
using System.Data.Common;
using System.Globalization;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Collato.EntityFrameworkCore;

/// <summary>What the shared code must ask of a database.</summary>
internal abstract class Dialect(IDbContextOptions options)
{
    private static readonly ConcurrentDictionary<string, Collation?> _collations = [];

    private readonly ComparisonOptionsExtension? _options
        = options.Extensions.OfType<ComparisonOptionsExtension>().FirstOrDefault();

    public abstract CatalogDatabase Database { get; }

    public ComparisonMapping Mapping => _options?.Mapping ?? ComparisonMapping.Exact;

    public bool AllowsInexact => _options?.AllowsInexact ?? false;

    /// <summary>Whether a translation may have to apply a function to each element of a list.</summary>
    public virtual bool ConvertsElements => false;

    /// <summary>The engine's collation with this name, or null if the name is only the database's.</summary>
    public static Collation? FindBuiltInCollation(string name) => _collations.GetOrAdd(name, static name =>
    {
        try
        {
            return Collation.FromName(name);
        }
        catch (InvalidCollationException)
        {
            return null;
        }
    });

    /// <summary>The engine's collation that a name means in a model, or null if it is the database's own.</summary>
    public virtual Collation? FindCollation(string name, IReadOnlyModel? model) => FindBuiltInCollation(name);

    /// <summary>The collation that tells keys apart as the database does in a column with this one.</summary>
    public virtual Collation? FindKeyCollation(string name, IReadOnlyModel? model) => FindCollation(name, model);

    public TranslationRequest Request(StringOperation operation, StringRule rule) => new(operation, rule.Rule)
    {
        Culture = rule.Culture,
        CompareOptions = rule.Rule == ComparisonRule.Culture ? rule.Options : CompareOptions.None,
        Mapping = Mapping,
        Options = TranslationOptions.TrustIndexes | (AllowsInexact ? TranslationOptions.AllowInexact : 0),
        Dialect = Database.Dialect,
        ServerVersion = Database.ServerVersion,
    };

    /// <summary>Compares a model with the database of an open connection, and checks that database.</summary>
    public abstract IEnumerable<Diagnostic> Check(Catalog model, DbConnection connection);

    /// <summary>How a column of the context's database is known to differ from the model's.</summary>
    public virtual IReadOnlyList<Diagnostic> FindMismatches(Operand column, Catalog model, DbContext context) => [];

    /// <summary>Adds to a model what the database needs beyond its tables.</summary>
    public virtual void FinishModel(IConventionModel model)
    {
    }

    /// <summary>Describes a collation that the model names and the engine doesn't have.</summary>
    public abstract CatalogCollation? DescribeForeignCollation(string name, IModel model);

    /// <summary>Describes an index as the database will have it.</summary>
    public virtual CatalogIndex DescribeIndex(CatalogIndex described, ITableIndex index) => described;

    /// <summary>A join's condition under which null matches null, in a form that the planner can search by.</summary>
    public abstract SqlExpression EqualOrBothNull(ISqlExpressionFactory sql, SqlExpression left, SqlExpression right);

    /// <summary>Whether a call has DISTINCT before its arguments, though no node of the tree says so.</summary>
    public virtual bool IsDistinctAggregate(SqlFunctionExpression call) => false;

    /// <summary>A query's own COLLATE clause, as the database must get it.</summary>
    public virtual SqlExpression Collate(SqlExpression text, string name, ModelCatalog model, Action<Diagnostic> report)
        => new CollateExpression(text, name);

    /// <summary>The findings about a translation, with fixes that suit this database.</summary>
    public virtual IEnumerable<Diagnostic> Review(
        Translation translation, TranslationRequest request, IReadOnlyList<Operand> operands, ModelCatalog model)
        => translation.Diagnostics.Select(DiagnosticLogging.WithFixInCSharp);
}
