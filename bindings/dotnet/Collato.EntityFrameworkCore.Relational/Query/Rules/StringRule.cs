using System.Globalization;

namespace Collato.EntityFrameworkCore;

/// <summary>How .NET code has asked for strings to be compared. The default names no rule.</summary>
/// <param name="Rule">Which of the engine's rules it is.</param>
/// <param name="Name">
/// Its culture. With <see cref="ComparisonRule.Column"/>, a collation to take the column's place.
/// </param>
/// <param name="Options">
/// The culture's options. With <see cref="ComparisonRule.Column"/>, those that .NET uses if the call is left to it.
/// </param>
internal readonly record struct StringRule(ComparisonRule Rule, string? Name = null, CompareOptions Options = default)
{
    public static StringRule CurrentCulture => Of(StringComparison.CurrentCulture);

    public string? Culture => Rule == ComparisonRule.Column ? null : Name;

    public string? CollationName => Rule == ComparisonRule.Column ? Name : null;

    public bool FollowsColumn => Rule == ComparisonRule.Column && Name is null;

    public bool IsCurrentCulture => Rule is ComparisonRule.CurrentCulture or ComparisonRule.CurrentCultureIgnoreCase;

    public static StringRule Of(StringComparison comparison) => comparison switch
    {
        // These two are the common ones, and a variable's rule is worked out at each execution.
        StringComparison.Ordinal => new(ComparisonRule.Ordinal),
        StringComparison.OrdinalIgnoreCase => new(ComparisonRule.OrdinalIgnoreCase),
        _ => Of(new TranslationRequest(StringOperation.Equals, comparison)),
    };

    public static StringRule Of(CompareInfo culture, CompareOptions options)
        => new(ComparisonRule.Culture, culture.Name, options);

    /// <summary>The rule of one of the engine's collations, which is the same under both mappings.</summary>
    public static StringRule Of(Collation collation) => collation.Name switch
    {
        "BINARY" => new(ComparisonRule.CodePoint),
        "ORDINAL" => new(ComparisonRule.Culture, "", CompareOptions.Ordinal),
        "NOCASE" => new(ComparisonRule.OrdinalIgnoreCase),
        "CASEFOLD" => new(ComparisonRule.Casefold),
        var name => new(ComparisonRule.Column, name),
    };

    /// <summary>The rule of a comparer of strings. Null names no rule.</summary>
    /// <exception cref="InvalidOperationException">It is code that the database can't run.</exception>
    public static StringRule OfComparer(object? comparer) => comparer switch
    {
        null => default,
        Collation collation when collation.Equals(Dialect.FindBuiltInCollation(collation.Name)) => Of(collation),
        _ when comparer == Comparer<string>.Default => CurrentCulture,
        IEqualityComparer<string?> known when StringComparer.IsWellKnownOrdinalComparer(known, out var ignoresCase)
            => new(ignoresCase ? ComparisonRule.OrdinalIgnoreCase : ComparisonRule.Ordinal),
        IEqualityComparer<string?> known
            when StringComparer.IsWellKnownCultureAwareComparer(known, out var culture, out var options)
            => OfCultureComparer(culture, options),
        _ => throw new InvalidOperationException(
            $"The comparer {comparer} can't be translated, because only .NET can run it. Use a StringComparer or one "
            + "of Collato's built-in collations, or call AsEnumerable() first to compare on the client."),
    };

    /// <summary>A comparer that gives .NET's answer, for a call that EF Core evaluates on the client.</summary>
    public Collation ToCollation()
    {
        if (FollowsColumn)
        {
            return Collation.FromCulture(CultureInfo.CurrentCulture, Options);
        }

        var request = new TranslationRequest(StringOperation.Order, Rule)
        {
            Culture = Culture,
            CompareOptions = Options,
        };
        return Collation.FromName(CollationName ?? request.GetCollation()!);
    }

    public override string ToString() => CollationName ?? (Culture is null ? $"{Rule}" : $"{Rule} ({Culture})");

    private static StringRule Of(TranslationRequest request) => new(request.Rule, request.Culture);

    /// <summary>
    /// StringComparer's own properties mean what the comparisons of the same names do, in any mapping.
    /// </summary>
    private static StringRule OfCultureComparer(CompareInfo culture, CompareOptions options) => options switch
    {
        CompareOptions.None when culture.Name.Length == 0 => new(ComparisonRule.InvariantCulture),
        CompareOptions.IgnoreCase when culture.Name.Length == 0 => new(ComparisonRule.InvariantCultureIgnoreCase),
        _ when culture.Name != CultureInfo.CurrentCulture.CompareInfo.Name => Of(culture, options),
        CompareOptions.None => new(ComparisonRule.CurrentCulture, culture.Name),
        CompareOptions.IgnoreCase => new(ComparisonRule.CurrentCultureIgnoreCase, culture.Name),
        _ => Of(culture, options),
    };
}
