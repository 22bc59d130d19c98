using System.Diagnostics;
using System.Reflection;
using Npgsql;

namespace Collato.EntityFrameworkCore.Tests;

/// <summary>Somewhere to make databases.</summary>
public abstract class Engine : IDisposable
{
    /// <summary>Configures contexts for a database of their own, which doesn't exist yet.</summary>
    public abstract Action<DbContextOptionsBuilder> NewDatabase(ComparisonMapping mapping = ComparisonMapping.Exact);

    /// <summary>The plan of a query, as text.</summary>
    public abstract string Explain(DbContext context, IQueryable query);

    /// <summary>A context on a new database that has the model's tables.</summary>
    public TestContext Create(Action<ModelBuilder> model, Action<DbContextOptionsBuilder>? more = null)
    {
        var context = new TestContext(NewDatabase() + more, model);
        context.Database.EnsureCreated();
        context.Logged.Clear();
        return context;
    }

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    protected static string Explain(DbContext context, IQueryable query, string prefix, int column)
    {
        using var command = query.CreateDbCommand();
        command.CommandText = prefix + command.CommandText;
        context.Database.OpenConnection();
        using var reader = command.ExecuteReader();
        return string.Join('\n', reader.Cast<System.Data.IDataRecord>().Select(row => row.GetString(column)));
    }

    protected abstract void Release();
}

public sealed class EmbeddedEngine : Engine
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("collato-efcore");

    public string NewConnectionString() => $"Data Source={Path.Join(_folder.FullName, $"{Guid.NewGuid():N}.db")}";

    public override Action<DbContextOptionsBuilder> NewDatabase(ComparisonMapping mapping = ComparisonMapping.Exact)
    {
        var connectionString = NewConnectionString();
        return options => options.UseCollato(connectionString, collato => collato.UseComparisonMapping(mapping));
    }

    public override string Explain(DbContext context, IQueryable query)
        => Explain(context, query, "EXPLAIN QUERY PLAN ", 3);

    protected override void Release() => _folder.Delete(recursive: true);
}

/// <summary>A PostgreSQL server of its own on loopback, which stops when its script's input is closed.</summary>
public sealed class ServerEngine : Engine
{
    private readonly Process _script;
    private readonly Uri _url;

    public ServerEngine()
    {
        var path = typeof(ServerEngine).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(metadata => metadata.Key == "ServerScript").Value!;
        _script = Process.Start(
            new ProcessStartInfo(path) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        _url = new Uri(
            _script.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"{path} started no server."));
    }

    public override Action<DbContextOptionsBuilder> NewDatabase(ComparisonMapping mapping = ComparisonMapping.Exact)
    {
        var login = _url.UserInfo.Split(':');
        var connectionString = new NpgsqlConnectionStringBuilder
        {
            Host = _url.Host,
            Port = _url.Port,
            Username = login[0],
            Password = login[1],
            Database = $"test_{Guid.NewGuid():N}",
            GssEncryptionMode = GssEncryptionMode.Disable,

            // The tables are so small that the planner would otherwise never take an index.
            Options = "-c enable_seqscan=off -c jit=off",
        }.ToString();
        return options => options.UseNpgsql(connectionString)
            .UseCollatoComparisons(collato => collato.UseComparisonMapping(mapping));
    }

    public override string Explain(DbContext context, IQueryable query) => Explain(context, query, "EXPLAIN ", 0);

    protected override void Release()
    {
        _script.StandardInput.Close();
        _script.WaitForExit();
        _script.Dispose();
    }
}

[CollectionDefinition(nameof(ServerEngine))]
public sealed class SharedServer : ICollectionFixture<ServerEngine>;
