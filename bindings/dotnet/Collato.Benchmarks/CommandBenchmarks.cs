using System.Data.Common;
using BenchmarkDotNet.Attributes;
using Microsoft.Data.Sqlite;

namespace Collato.Benchmarks;

/// <summary>
/// Both providers have a file with the same rows and an index on the name: a binary one for Microsoft.Data.Sqlite, and
/// a NOCASE one for Collato. A look-up opens a pooled connection and makes a new command, as an ORM does.
/// </summary>
public class CommandBenchmarks
{
    private const int LookUps = 20_000;
    private const int Rows = 100_000;

    private static DbConnection _stock = null!;
    private static DbConnection _ours = null!;
    private static string[] _names = [];

    public static void Load(string folder)
    {
        var names = Words.Pairs("ngerman").Take(Rows).ToArray();
        _stock = Fill(new SqliteConnection($"Data Source={Path.Join(folder, "stock.db")}"), "BINARY", names);
        _ours = Fill(new CollatoConnection($"Data Source={Path.Join(folder, "collato.db")}"), "NOCASE", names);
        _names = new Random(2).GetItems(names, LookUps);
    }

    [Benchmark(OperationsPerInvoke = LookUps)]
    public long StockLookUp() => _names.Sum(name => LookUp(_stock, name));

    [Benchmark(OperationsPerInvoke = LookUps)]
    public long CollatoLookUp() => _names.Sum(name => LookUp(_ours, name));

    [Benchmark(OperationsPerInvoke = Rows)]
    public long StockRead() => Query(_stock, "SELECT id, name FROM people", "");

    [Benchmark(OperationsPerInvoke = Rows)]
    public long CollatoRead() => Query(_ours, "SELECT id, name FROM people", "");

    private static long LookUp(DbConnection connection, string name)
        => Query(connection, "SELECT p.id, p.name FROM people AS p WHERE p.name = @name LIMIT 1", name);

    private static long Query(DbConnection connection, string sql, string name)
    {
        long sum = 0;
        connection.Open();
        using (var command = Command(connection, sql, name))
        using (var reader = command.ExecuteReader())
        {
            while (reader.Read())
            {
                sum += reader.GetInt64(0) + reader.GetString(1).Length;
            }
        }

        connection.Close();
        return sum > 0 ? sum : throw new InvalidOperationException($"No row for '{name}'.");
    }

    private static DbConnection Fill(DbConnection connection, string collation, string[] names)
    {
        connection.Open();
        using var command = Command(
            connection,
            $"""
            CREATE TABLE people (id INTEGER PRIMARY KEY, name TEXT COLLATE {collation});
            INSERT INTO people (name) SELECT value FROM json_each(@name);
            CREATE INDEX people_name ON people (name);
            """,
            System.Text.Json.JsonSerializer.Serialize(names));
        command.ExecuteNonQuery();
        connection.Close();
        return connection;
    }

    private static DbCommand Command(DbConnection connection, string sql, string name)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.Add(new SqliteParameter("@name", name));
        return command;
    }
}
