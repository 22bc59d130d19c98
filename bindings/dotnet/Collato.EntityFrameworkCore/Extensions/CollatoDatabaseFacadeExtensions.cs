using Collato.EntityFrameworkCore;

namespace Microsoft.EntityFrameworkCore;

/// <summary>Collato's methods on <c>context.Database</c>.</summary>
public static class CollatoDatabaseFacadeExtensions
{
    /// <summary>Whether the context was configured with UseCollato. IsSqlite is then true as well.</summary>
    public static bool IsCollato(this DatabaseFacade database)
        => database.GetService<IDbContextOptions>().FindExtension<CollatoOptionsExtension>() is not null;
}
