using System.Data;
using System.Data.Common;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Collato.EntityFrameworkCore;

/// <summary>
/// A view of an open connection in which the provider's scaffolding finds no CREATE INDEX. It fails on any index of an
/// expression, which is what hash and sort-key indexes are to SQLite.
/// </summary>
internal sealed class IndexlessConnection : SqliteConnection
{
    // The base class's constructor must find the connection closed, and runs before this is set.
    private readonly CollatoConnection? _open;

    public IndexlessConnection(CollatoConnection open) => _open = open;

    public override sqlite3? Handle => _open?.Handle;

    public override ConnectionState State => _open?.State ?? ConnectionState.Closed;

    public override string DataSource => _open?.DataSource ?? "";

    /// <summary>The handle is not this object's to close.</summary>
    public override void Close()
    {
    }

    protected override DbCommand CreateDbCommand() => new Command(_open!.CreateCommand()) { Connection = this };

    /// <summary>Its queries read users' columns, so they must go through the front end.</summary>
    private sealed class Command(CollatoCommand real) : SqliteCommand
    {
        protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior)
        {
            real.CommandText = CommandText.Replace("\"origin\" = 'c'", "FALSE", StringComparison.Ordinal);
            real.Parameters.Clear();
            real.Parameters.AddRange(Parameters.Cast<SqliteParameter>());
            return real.ExecuteReader(behavior);
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                real.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
