using System.Text.Json;
using BenchmarkDotNet.Attributes;
using Microsoft.EntityFrameworkCore;

namespace Collato.Benchmarks;

/// <summary>
/// EF Core's SQLite provider and Collato each have a file with the same German word pairs and an index on them: a
/// binary one, and one for OrdinalIgnoreCase. A look-up is an ordinary LINQ query for a random row, on a context that
/// opens and closes its pooled connection each time. Collato is asked in capitals, and every look-up must find its row.
/// </summary>
public class LookUpBenchmarks
{
    private const int LookUps = 2_000;
    private const int Scans = 3;

    private static DbContextOptions _stock = null!;
    private static DbContextOptions _ours = null!;
    private static string[] _names = [];
    private static string[] _capitals = [];
    private static string[] _lowered = [];

    public static void Load(string folder, int rows)
    {
        var names = Words.Pairs("ngerman").Take(rows).ToArray();
        _stock = Fill(new DbContextOptionsBuilder().UseSqlite($"Data Source={Path.Join(folder, "stock.db")}"), names);
        _ours = Fill(new DbContextOptionsBuilder().UseCollato($"Data Source={Path.Join(folder, "ours.db")}"), names);
        _names = new Random(2).GetItems(names, LookUps);
        _capitals = [.. _names.Select(name => name.ToUpperInvariant())];

        // SQLite's own lower() would miss a name with a capital beyond ASCII.
        _lowered
            = [.. _names.Where(name => name.All(char.IsAscii)).Take(Scans).Select(name => name.ToLowerInvariant())];
    }

    [Benchmark(OperationsPerInvoke = Scans)]
    public int StockToLower()
        => Pass(_stock, _lowered, (people, name) => people.Where(p => p.Name.ToLower() == name));

    [Benchmark(OperationsPerInvoke = LookUps)]
    public int StockEquals() => Pass(_stock, _names, (people, name) => people.Where(p => p.Name == name));

    [Benchmark(OperationsPerInvoke = LookUps)]
    public int CollatoIgnoreCase() => Pass(
        _ours, _capitals, (people, name) => people.Where(p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase)));

    private static int Pass(
        DbContextOptions options, string[] names, Func<IQueryable<Person>, string, IQueryable<Person>> query)
    {
        using var context = new PeopleContext(options);
        return names.Sum(name => query(context.People, name).ToList()[0].Name.Length);
    }

    private static DbContextOptions Fill(DbContextOptionsBuilder builder, string[] names)
    {
        var options = builder.UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking).Options;
        using var context = new PeopleContext(options);
        context.Database.EnsureCreated();
        context.Database.ExecuteSql(
            $"INSERT INTO People (Name) SELECT value FROM json_each({JsonSerializer.Serialize(names)})");
        context.Database.ExecuteSql($"PRAGMA wal_checkpoint(TRUNCATE)");
        return options;
    }

    private sealed record Person(int Id, string Name);

    private sealed class PeopleContext(DbContextOptions options) : DbContext(options)
    {
        public DbSet<Person> People => Set<Person>();

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            var index = modelBuilder.Entity<Person>().HasIndex(p => p.Name);
            if (Database.IsCollato())
            {
                index.ForComparison(StringComparison.OrdinalIgnoreCase);
            }
        }
    }
}
