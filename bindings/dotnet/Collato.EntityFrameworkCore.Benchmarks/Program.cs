using System.Globalization;
using Collato.Benchmarks;
using Microsoft.Data.Sqlite;

var rows = args is [var text] ? int.Parse(text, CultureInfo.InvariantCulture) : 1_000_000;
var folder = Directory.CreateTempSubdirectory("collato-bench");
try
{
    LookUpBenchmarks.Load(folder.FullName, rows);
    var times = Measurements.Run<LookUpBenchmarks>(warmUps: 15, passes: 25);
    Measurements.PrintTable($"EF Core: an indexed ignore-case look-up beside the SQLite provider, {rows} rows");
    times.PrintRatio("ToLower() == over Collato", "StockToLower", "CollatoIgnoreCase", atLeast: 100);
    times.PrintRatio("Collato over indexed ==", "CollatoIgnoreCase", "StockEquals", atMost: 1.15);
}
finally
{
    SqliteConnection.ClearAllPools();
    folder.Delete(recursive: true);
}
