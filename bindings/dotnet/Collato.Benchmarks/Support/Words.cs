namespace Collato.Benchmarks;

/// <summary>Real text, from Debian's word lists.</summary>
public static class Words
{
    /// <summary>Seeded strings of two words from a list, about half of them with a capital first letter.</summary>
    public static IEnumerable<string> Pairs(string list)
    {
        var words = File.ReadAllLines(Path.Join("/usr/share/dict", list));
        var random = new Random(1);
        while (true)
        {
            var pair = $"{words[random.Next(words.Length)]} {words[random.Next(words.Length)]}";
            yield return random.Next(2) == 0 ? pair : char.ToUpperInvariant(pair[0]) + pair[1..];
        }
    }
}
