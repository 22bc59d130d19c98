using System.Globalization;
using Collato.Benchmarks;
using Microsoft.Data.Sqlite;

var count = args is [var text] ? int.Parse(text, CultureInfo.InvariantCulture) : 1_000_000;

Measurements.PrintTable($".NET: SortedDictionary's time over SortedCollatedDictionary's, {count} keys");
foreach (var (list, culture) in new[] { ("ngerman", "de-DE"), ("ukrainian", "uk-UA") })
{
    SortedDictionaryBenchmarks.Load(list, CultureInfo.GetCultureInfo(culture), count);
    var times = Measurements.Run<SortedDictionaryBenchmarks>(warmUps: 1, passes: 2, rounds: 3);
    times.PrintRatio($"look-up, {culture}", "StockFind", "CollatoFind", atLeast: 5);
    times.PrintRatio($"insert, {culture}", "StockAdd", "CollatoAdd", atLeast: 5);
}

var folder = Directory.CreateTempSubdirectory("collato-bench");
try
{
    Measurements.PrintTable("ADO.NET: Collato's time over Microsoft.Data.Sqlite's");
    CommandBenchmarks.Load(folder.FullName);
    var times = Measurements.Run<CommandBenchmarks>(warmUps: 1, passes: 3, rounds: 3);
    times.PrintRatio("open, indexed look-up, close", "CollatoLookUp", "StockLookUp");
    times.PrintRatio("read a row", "CollatoRead", "StockRead");
}
finally
{
    SqliteConnection.ClearAllPools();
    folder.Delete(recursive: true);
}
