using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>Makes Collato's ADO.NET objects, for code that knows only <see cref="DbProviderFactory"/>.</summary>
public sealed class CollatoFactory : DbProviderFactory
{
    /// <summary>The one factory. <see cref="DbProviderFactories"/> looks for a field of this name.</summary>
    public static readonly CollatoFactory Instance = new();

    private CollatoFactory()
    {
    }

    /// <inheritdoc/>
    public override CollatoConnection CreateConnection() => new();

    /// <inheritdoc/>
    public override CollatoCommand CreateCommand() => new();

    /// <inheritdoc/>
    public override SqliteParameter CreateParameter() => new();

    /// <inheritdoc/>
    public override SqliteConnectionStringBuilder CreateConnectionStringBuilder() => [];
}
