using System.Globalization;
using BenchmarkDotNet.Attributes;

namespace Collato.Benchmarks;

/// <summary>
/// Both dictionaries hold the same million pairs of words, under the same culture. A pass looks up a sample of the keys
/// in random order, or adds as many new keys, which are taken out again outside the timed part.
/// </summary>
public class SortedDictionaryBenchmarks
{
    private const int Operations = 50_000;

    private static SortedDictionary<string, int> _stock = null!;
    private static SortedCollatedDictionary<int> _ours = null!;
    private static string[] _present = [];
    private static string[] _absent = [];

    /// <summary>Fills both dictionaries key by key, so that neither gets the dense nodes of a bulk load.</summary>
    public static void Load(string list, CultureInfo culture, int count)
    {
        _stock = new(StringComparer.Create(culture, CompareOptions.None));
        _ours?.Dispose();
        _ours = new(Collation.FromCulture(culture));
        var keys = Words.Pairs(list).Distinct(Collation.FromCulture(culture)).Take(count + Operations).ToArray();
        foreach (var key in keys[..count])
        {
            _stock.Add(key, key.Length);
            _ours.Add(key, key.Length);
        }

        if (!_stock.Keys.SequenceEqual(_ours.Keys))
        {
            throw new InvalidOperationException("The two dictionaries disagree on the order.");
        }

        // Copies, because a comparer answers at once for a string and itself.
        _present = Array.ConvertAll(new Random(2).GetItems(keys[..count], Operations), key => new string(key));
        _absent = keys[count..];
    }

    [Benchmark(OperationsPerInvoke = Operations)]
    public int StockFind() => Find(_stock);

    [Benchmark(OperationsPerInvoke = Operations)]
    public int CollatoFind() => Find(_ours);

    [Benchmark(OperationsPerInvoke = Operations)]
    public void StockAdd() => Add(_stock);

    [Benchmark(OperationsPerInvoke = Operations)]
    public void CollatoAdd() => Add(_ours);

    [IterationCleanup(Target = nameof(StockAdd))]
    public void UndoStockAdd() => Array.ForEach(_absent, key => _stock.Remove(key));

    [IterationCleanup(Target = nameof(CollatoAdd))]
    public void UndoCollatoAdd() => Array.ForEach(_absent, key => _ours.Remove(key));

    private static int Find(IDictionary<string, int> dictionary) => _present.Sum(key => dictionary[key]);

    private static void Add(IDictionary<string, int> dictionary)
        => Array.ForEach(_absent, key => dictionary.Add(key, key.Length));
}
