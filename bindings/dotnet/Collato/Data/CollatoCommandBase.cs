using System.ComponentModel;
using System.Data;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>
/// Closes the one way in which a <see cref="CollatoCommand"/> could hand its text to SQLite unread. C# can't both
/// override a method and give its name another result type in one class, so this is a class of its own.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class CollatoCommandBase : SqliteCommand
{
    private protected CollatoCommandBase()
    {
    }

    /// <summary>Always throws: only Microsoft.Data.Sqlite can make the reader that this returns.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public sealed override SqliteDataReader ExecuteReader(CommandBehavior behavior) => throw new NotSupportedException(
        "A CollatoCommand has no SqliteDataReader. Declare the connection or the command as CollatoConnection, "
        + "CollatoCommand, DbConnection or DbCommand, and ExecuteReader returns a reader that works alike.");
}
