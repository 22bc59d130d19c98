using System.Data.Common;
using Collato;
using Collato.EntityFrameworkCore;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Connects a context to an SQLite file through Collato. Each method takes the place of UseSqlite.</summary>
public static class CollatoDbContextOptionsBuilderExtensions
{
    /// <summary>Uses Collato, with a connection or a connection string that is set later.</summary>
    /// <param name="optionsBuilder">The context's options.</param>
    /// <param name="collatoOptionsAction">Sets Collato's options, and those of the SQLite provider.</param>
    public static DbContextOptionsBuilder UseCollato(
        this DbContextOptionsBuilder optionsBuilder,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        => AddCollato(optionsBuilder.UseSqlite(), collatoOptionsAction);

    /// <summary>Uses Collato on the database that a connection string names.</summary>
    /// <param name="optionsBuilder">The context's options.</param>
    /// <param name="connectionString">As for Microsoft.Data.Sqlite, such as "Data Source=app.db".</param>
    /// <param name="collatoOptionsAction">Sets Collato's options, and those of the SQLite provider.</param>
    public static DbContextOptionsBuilder UseCollato(
        this DbContextOptionsBuilder optionsBuilder,
        string? connectionString,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        => AddCollato(optionsBuilder.UseSqlite(connectionString), collatoOptionsAction);

    /// <summary>Uses Collato on a connection that the caller disposes of.</summary>
    /// <param name="optionsBuilder">The context's options.</param>
    /// <param name="connection">A <see cref="CollatoConnection"/>, open or closed.</param>
    /// <param name="collatoOptionsAction">Sets Collato's options, and those of the SQLite provider.</param>
    public static DbContextOptionsBuilder UseCollato(
        this DbContextOptionsBuilder optionsBuilder,
        DbConnection connection,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        => optionsBuilder.UseCollato(connection, contextOwnsConnection: false, collatoOptionsAction);

    /// <summary>Uses Collato on a connection.</summary>
    /// <param name="optionsBuilder">The context's options.</param>
    /// <param name="connection">A <see cref="CollatoConnection"/>, open or closed.</param>
    /// <param name="contextOwnsConnection">Whether the context disposes of it.</param>
    /// <param name="collatoOptionsAction">Sets Collato's options, and those of the SQLite provider.</param>
    public static DbContextOptionsBuilder UseCollato(
        this DbContextOptionsBuilder optionsBuilder,
        DbConnection connection,
        bool contextOwnsConnection,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
    {
        ArgumentNullException.ThrowIfNull(connection);
        optionsBuilder.UseSqlite(CollatoRelationalConnection.Require(connection), contextOwnsConnection);
        return AddCollato(optionsBuilder, collatoOptionsAction);
    }

    /// <inheritdoc cref="UseCollato(DbContextOptionsBuilder, Action{CollatoDbContextOptionsBuilder})"/>
    public static DbContextOptionsBuilder<TContext> UseCollato<TContext>(
        this DbContextOptionsBuilder<TContext> optionsBuilder,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        where TContext : DbContext
        => (DbContextOptionsBuilder<TContext>)UseCollato((DbContextOptionsBuilder)optionsBuilder, collatoOptionsAction);

    /// <inheritdoc cref="UseCollato(DbContextOptionsBuilder, string, Action{CollatoDbContextOptionsBuilder})"/>
    public static DbContextOptionsBuilder<TContext> UseCollato<TContext>(
        this DbContextOptionsBuilder<TContext> optionsBuilder,
        string? connectionString,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        where TContext : DbContext
        => (DbContextOptionsBuilder<TContext>)UseCollato(
            (DbContextOptionsBuilder)optionsBuilder, connectionString, collatoOptionsAction);

    /// <inheritdoc cref="UseCollato(DbContextOptionsBuilder, DbConnection, Action{CollatoDbContextOptionsBuilder})"/>
    public static DbContextOptionsBuilder<TContext> UseCollato<TContext>(
        this DbContextOptionsBuilder<TContext> optionsBuilder,
        DbConnection connection,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        where TContext : DbContext
        => optionsBuilder.UseCollato(connection, contextOwnsConnection: false, collatoOptionsAction);

    /// <inheritdoc
    ///     cref="UseCollato(DbContextOptionsBuilder, DbConnection, bool, Action{CollatoDbContextOptionsBuilder})"/>
    public static DbContextOptionsBuilder<TContext> UseCollato<TContext>(
        this DbContextOptionsBuilder<TContext> optionsBuilder,
        DbConnection connection,
        bool contextOwnsConnection,
        Action<CollatoDbContextOptionsBuilder>? collatoOptionsAction = null)
        where TContext : DbContext
        => (DbContextOptionsBuilder<TContext>)UseCollato(
            (DbContextOptionsBuilder)optionsBuilder, connection, contextOwnsConnection, collatoOptionsAction);

    private static DbContextOptionsBuilder AddCollato(
        DbContextOptionsBuilder optionsBuilder, Action<CollatoDbContextOptionsBuilder>? configure)
    {
        var collato = new CollatoDbContextOptionsBuilder(optionsBuilder).With(options => options);
        configure?.Invoke(collato);
        return optionsBuilder;
    }
}
