using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Collato;

/// <summary>The pauses between tries while another connection holds a lock.</summary>
/// <param name="timeoutSeconds">How long they may take together; 0 is for ever.</param>
internal struct LockWait(int timeoutSeconds)
{
    private const int LongestPause = 64;

    private long? _start;
    private int _pause;

    /// <summary>Whether waiting may help. It never does for a transaction whose snapshot is out of date.</summary>
    public readonly bool IsWorthWaiting(SqliteException error)
        => error.SqliteErrorCode is raw.SQLITE_BUSY or raw.SQLITE_LOCKED
            && error.SqliteExtendedErrorCode is not (raw.SQLITE_BUSY_SNAPSHOT or raw.SQLITE_LOCKED)
            && (timeoutSeconds == 0 || _start is null || Environment.TickCount64 - _start < timeoutSeconds * 1000L);

    public void Pause()
    {
        _start ??= Environment.TickCount64;
        _pause = Math.Clamp(2 * _pause, 1, LongestPause);
        Thread.Sleep(_pause);
    }
}
