using System.Globalization;
using Collato.Interop;

namespace Collato;

/// <summary>A string comparison as .NET means it, to be translated to SQL that returns the same rows.</summary>
/// <param name="Operation">What is done with the strings.</param>
/// <param name="Rule">The rule by which they are compared.</param>
public sealed record TranslationRequest(StringOperation Operation, ComparisonRule Rule)
{
    /// <summary>Compares by a <see cref="StringComparison"/>. The current culture is the thread's now.</summary>
    public TranslationRequest(StringOperation operation, StringComparison comparison)
        : this(operation, RuleOf(comparison))
    {
        if (Rule is ComparisonRule.CurrentCulture or ComparisonRule.CurrentCultureIgnoreCase)
        {
            Culture = CultureInfo.CurrentCulture.CompareInfo.Name;
        }
    }

    /// <summary>Compares as a culture's <see cref="CompareInfo"/> does.</summary>
    public TranslationRequest(StringOperation operation, CultureInfo culture, CompareOptions options)
        : this(operation, ComparisonRule.Culture)
    {
        ArgumentNullException.ThrowIfNull(culture);
        (Culture, CompareOptions) = (culture.CompareInfo.Name, options);
    }

    /// <summary>The culture's name, such as "tr-TR". Null or empty is the invariant culture.</summary>
    public string? Culture { get; init; }

    /// <summary>The options of <see cref="ComparisonRule.Culture"/>.</summary>
    public CompareOptions CompareOptions { get; init; }

    /// <summary>How comparisons map to collations.</summary>
    public ComparisonMapping Mapping { get; init; }

    /// <summary>Further choices.</summary>
    public TranslationOptions Options { get; init; }

    /// <summary>Without a catalog: the kind of database.</summary>
    public SqlDialect Dialect { get; init; }

    /// <summary>Without a catalog: PostgreSQL's version, as in 160002. The default is 15.</summary>
    public int ServerVersion { get; init; }

    /// <summary>Translates the comparison of two operands.</summary>
    /// <param name="left">The text that is compared, searched, ordered or grouped.</param>
    /// <param name="right">What it is compared with. Where one is needed, the default is the parameter :value.</param>
    /// <param name="catalog">Where to look up the columns that name their table.</param>
    /// <exception cref="UnsupportedOperationException">No SQL gives exactly .NET's answer.</exception>
    public Translation Translate(Operand left, Operand? right = null, Catalog? catalog = null)
    {
        ArgumentNullException.ThrowIfNull(left);
        using var texts = new TextArena();
        Native.Translate(
            catalog?.Handle, ToNative(texts), left.ToNative(texts), right?.ToNative(texts), out var result);
        using (result)
        {
            return Translation.Read(result);
        }
    }

    /// <summary>The collation that a column or an index needs to serve this, or null if any will do.</summary>
    public string? GetCollation()
    {
        using var texts = new TextArena();
        Native.RequestCollation(ToNative(texts), out var name);
        return name.Take();
    }

    private static ComparisonRule RuleOf(StringComparison comparison) => comparison switch
    {
        StringComparison.Ordinal => ComparisonRule.Ordinal,
        StringComparison.OrdinalIgnoreCase => ComparisonRule.OrdinalIgnoreCase,
        StringComparison.InvariantCulture => ComparisonRule.InvariantCulture,
        StringComparison.InvariantCultureIgnoreCase => ComparisonRule.InvariantCultureIgnoreCase,
        StringComparison.CurrentCulture => ComparisonRule.CurrentCulture,
        StringComparison.CurrentCultureIgnoreCase => ComparisonRule.CurrentCultureIgnoreCase,
        _ => throw new ArgumentOutOfRangeException(nameof(comparison), comparison, "This is no StringComparison."),
    };

    private NativeRequest ToNative(TextArena texts)
    {
        var request = AsWritten(texts);
        if (Globalization.IsInvariant && Mapping == ComparisonMapping.Exact)
        {
            request.Comparison = Globalization.AsOrdinal(Rule, CompareOptions);
            (request.Culture, request.CompareOptions) = (default, 0);
        }

        return request;
    }

    private NativeRequest AsWritten(TextArena texts) => new()
    {
        Operation = Operation,
        Comparison = Rule,
        Culture = texts.Copy(Culture),
        CompareOptions = (uint)CompareOptions,
        Mapping = Mapping,
        Host = NativeHost.Dotnet,
        Flags = (uint)Options,
        Dialect = Dialect,
        ServerVersion = ServerVersion,
    };
}
