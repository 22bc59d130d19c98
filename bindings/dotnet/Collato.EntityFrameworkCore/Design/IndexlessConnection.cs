using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// A view of an open connection in which the provider's scaffolding finds no CREATE INDEX. It fails on any index of an
/// expression, which is what hash and sort-key indexes are to SQLite.
/// </summary>
internal sealed class IndexlessConnection(CollatoConnection open) : SqliteConnection
{
    public override sqlite3? Handle => open.Handle;

    public override ConnectionState State => open.State;

    public override string DataSource => open.DataSource;

    /// <summary>The handle is not this object's to close.</summary>
    public override void Close()
    {
    }

    protected override DbCommand CreateDbCommand() => new Command { Connection = this };

    private sealed class Command : SqliteCommand
    {
        [AllowNull]
        public override string CommandText
        {
            get => base.CommandText;
            set => base.CommandText = value?.Replace("\"origin\" = 'c'", "FALSE", StringComparison.Ordinal);
        }
    }
}
