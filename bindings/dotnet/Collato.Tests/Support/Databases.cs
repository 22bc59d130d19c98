using Microsoft.Data.Sqlite;

namespace Collato.Tests;

internal static class Databases
{
    public const string Memory = "Data Source=:memory:";

    public static CollatoConnection InMemory(string script = "", CollatoOptions? options = null)
        => Opened(new CollatoConnection(Memory, options ?? CollatoOptions.Default), script);

    public static SqliteConnection StockInMemory(string script = "") => Opened(new SqliteConnection(Memory), script);

    public static T Opened<T>(T connection, string script = "")
        where T : SqliteConnection
    {
        connection.Open();
        connection.Command(script).ExecuteNonQuery();
        return connection;
    }

    public static System.Data.Common.DbCommand Command(
        this SqliteConnection connection, string sql, params SqliteParameter[] parameters)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        command.Parameters.AddRange(parameters);
        return command;
    }

    public static object? Scalar(this SqliteConnection connection, string sql)
        => connection.Command(sql).ExecuteScalar();
}

/// <summary>A database file, which is gone with its pool after the test.</summary>
internal sealed class TemporaryFile : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("collato");

    public string Path => System.IO.Path.Join(_folder.FullName, "test.db");

    public string ConnectionString => $"Data Source={Path}";

    /// <summary>The process's descriptors of the file, which tell whether SQLite has really closed it.</summary>
    public int OpenCount => new DirectoryInfo("/proc/self/fd").EnumerateFileSystemInfos().Count(PointsHere);

    public CollatoConnection Open(string script = "", CollatoOptions? options = null)
        => Databases.Opened(new CollatoConnection(ConnectionString, options ?? CollatoOptions.Default), script);

    public void ClearPool() => SqliteConnection.ClearPool(new SqliteConnection(ConnectionString));

    public void Dispose()
    {
        ClearPool();
        _folder.Delete(recursive: true);
    }

    private bool PointsHere(FileSystemInfo descriptor) => descriptor.LinkTarget == Path;
}
