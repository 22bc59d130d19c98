namespace Collato.Tests;

/// <summary>Collects the cases in which Collato and its oracle differ, so that one run shows their kinds.</summary>
internal sealed class Disagreements
{
    private readonly List<string> _found = [];
    private int _checked;

    public void Check<T>(T expected, T actual, Func<string> describe)
    {
        _checked++;
        if (!EqualityComparer<T>.Default.Equals(expected, actual))
        {
            _found.Add($"{describe()}: expected {expected}, got {actual}");
        }
    }

    public void AssertNone()
    {
        Assert.NotEqual(0, _checked);
        var shortest = _found.OrderBy(each => each.Length).Take(20);
        Assert.True(_found.Count == 0, $"{_found.Count} of {_checked} differ:\n{string.Join('\n', shortest)}");
    }
}
