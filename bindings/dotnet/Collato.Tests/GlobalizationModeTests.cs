using System.Globalization;
using Dapper;

namespace Collato.Tests;

/// <summary>These run twice: with ICU, and under InvariantGlobalization, where the runtime answers otherwise.</summary>
public class GlobalizationModeTests
{
    private static readonly string[] _words = ["b", "Ä", "a", "B", "a\u0308", "_", "z", "é", "E", "ä"];

    [Theory]
    [InlineData(CompareOptions.None)]
    [InlineData(CompareOptions.IgnoreCase)]
    [InlineData(CompareOptions.IgnoreCase | CompareOptions.IgnoreNonSpace)]
    public void A_culture_orders_as_the_runtime_does(CompareOptions options)
    {
        var culture = CultureInfo.InvariantCulture;
        var expected = _words.Order(StringComparer.Create(culture, options)).ToList();
        Assert.Equal(expected, _words.Order(Collation.FromCulture(culture, options)), StringComparer.Ordinal);
        Assert.Equal(expected, Ordered(new(StringOperation.Order, culture, options)), StringComparer.Ordinal);
    }

    [Theory]
    [InlineData(StringComparison.CurrentCulture)]
    [InlineData(StringComparison.InvariantCultureIgnoreCase)]
    public void A_StringComparison_orders_as_the_runtime_does(StringComparison rule)
    {
        var expected = _words.Order(StringComparer.FromComparison(rule)).ToList();
        Assert.Equal(expected, _words.Order(Collation.FromComparison(rule)), StringComparer.Ordinal);
        Assert.Equal(expected, Ordered(new(StringOperation.Order, rule)), StringComparer.Ordinal);
    }

    private static IEnumerable<string> Ordered(TranslationRequest request)
    {
        using var connection = Databases.InMemory("CREATE TABLE words (word TEXT)");
        connection.Execute("INSERT INTO words VALUES (@word)", _words.Select(word => new { word }));
        var key = request.Translate(Operand.ForColumn("words", "word")).Sql;
        return connection.Query<string>($"SELECT word FROM words ORDER BY {key}, rowid");
    }
}
