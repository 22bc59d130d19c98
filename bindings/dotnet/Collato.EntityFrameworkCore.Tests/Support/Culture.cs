namespace Collato.EntityFrameworkCore.Tests;

/// <summary>Makes a culture the current one until it is disposed of.</summary>
public sealed class Culture : IDisposable
{
    private readonly CultureInfo _before = CultureInfo.CurrentCulture;

    public Culture(string name) => CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(name);

    public void Dispose() => CultureInfo.CurrentCulture = _before;
}
