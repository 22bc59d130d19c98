using Collato.Interop;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Collato;

/// <summary>Joins the native library to the SQLite that Microsoft.Data.Sqlite brought.</summary>
internal static class SqliteHost
{
    private static volatile bool _loaded;

    /// <summary>
    /// Being loaded as an extension once gives the library SQLite's functions for good. A connection of its own does
    /// that, so that the application's never need to allow extensions.
    /// </summary>
    public static void EnsureLoaded()
    {
        if (_loaded)
        {
            return;
        }

        // A library that is missing or doesn't load gets our message, not SQLite's.
        _ = Native.Version();
        using var loader = new SqliteConnection("Data Source=:memory:");
        loader.Open();
        loader.LoadExtension(NativeModule.Path, "sqlite3_collatosqlite_init");
        _loaded = true;
    }

    /// <summary>
    /// Disposes of something right after a handle's sqlite3_close_v2, whether the pool, the application or the
    /// finalizer calls that. SQLitePCLRaw does so for the collations of a handle, so it is listed among them.
    /// </summary>
    public static void DisposeOnClose(sqlite3 database, IDisposable dependent)
        => database.GetOrCreateExtra(() => new hook_handles(SameBytes))
            .AddCollation("Collato's session, which is no collation"u8.ToArray(), dependent);

    private static unsafe bool SameBytes(nint a, nint b, int length)
        => new ReadOnlySpan<byte>((void*)a, length).SequenceEqual(new ReadOnlySpan<byte>((void*)b, length));
}
