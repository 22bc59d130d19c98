namespace Collato.Tests;

/// <summary>Seeded strings of the pieces that collations disagree on, and near misses of them.</summary>
internal sealed class HardStrings(int seed, bool withLoneSurrogates = false)
{
    // The pieces of a group are equal under some collation and not under another.
    private static readonly string[][] _groups =
    [
        ["a", "A", "á", "a\u0301", "ä", "Ä", "ａ", "ae", "æ", "ª"],
        ["å", "Å", "\u212B", "aa", "Aa", "aA", "a\u030A"],
        ["i", "I", "ı", "İ", "i\u0307", "í", "y"],
        ["s", "S", "ſ", "š", "ss", "SS", "ß", "ẞ", "sz"],
        ["c", "h", "ch", "Ch", "CH", "cH", "č", "cs", "ccs"],
        ["o", "O", "ö", "o\u0308", "ø", "œ", "oe", "ộ", "o\u0323\u0302", "o\u0302\u0323"],
        ["d", "z", "dz", "dzs", "dž", "ǆ", "ǅ", "l", "ll", "l·", "ł", "n", "ñ"],
        ["k", "K", "\u212A", "fi", "ﬁ", "v", "w", "e", "é", "è"],
        ["σ", "ς", "Σ", "µ", "μ", "ι", "\u0345", "ά"],
        ["е", "ё", "Ё", "и", "й", "и\u0306", "г", "ґ", "і", "ї"],
        ["か", "カ", "ｶ", "が", "ガ", "ｶﾞ", "か\u3099", "ー", "ゝ", "ぁ", "あ"],
        ["中", "国", "一", "한", "\u1112\u1161\u11AB", "하", "𠀀"],
        ["เ", "ก", "เก", "\u0E48", "ا", "أ", "\u0640", "क", "\u093C"],
        ["1", "2", "10", "02", "١", "１", "²", "½", "0"],
        [" ", "-", "_", "'", ".", "$", "€", "+", "%", "\u00A0", "\u3000", "\u2018", "！", "!"],
        ["", "\0", "\u00AD", "\u200D", "\u034F", "\u0001", "\u0301", "\uFE0F"],
        ["\r", "\n", "\r\n", "\t"],
        ["😀", "👍🏽", "👍", "🇸🇪", "𐐀", "𐐨", "\uE000", "\uFFFD", "ɐ", "Ɐ"],
    ];

    private static readonly string[] _surrogates = ["\uD83D", "\uDE00", "\uD801", "\uDC28"];

    private readonly Random _random = new(seed);

    /// <summary>The factor for the rounds of seeded tests.</summary>
    public static int Scale { get; } =
        int.TryParse(Environment.GetEnvironmentVariable("COLLATO_TEST_SCALE"), out var scale) ? scale : 1;

    public static string Show(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    public string Next() => Spell(Shape());

    /// <summary>Two strings that mostly have the same groups in the same order.</summary>
    public (string, string) NextPair()
    {
        var shape = Shape();
        var first = shape.Select(Pick).ToArray();
        var second = first.Select((piece, i) => _random.Next(3) == 0 ? Pick(shape[i]) : piece);
        return (string.Concat(first), _random.Next(8) == 0 ? Next() : string.Concat(second));
    }

    /// <summary>A text, and a value that is nearly at its start, at its end or inside it.</summary>
    public (string Text, string Value) NextSearch()
    {
        var (middle, value) = NextPair();
        return (Margin() + middle + Margin(), value);
    }

    private static string Escape(char unit)
        => unit is >= ' ' and <= '~' ? unit.ToString() : $"\\u{(int)unit:X4}";

    private string Margin() => _random.Next(2) == 0 ? "" : Spell(Shape()[..1]);

    private string[][] Shape()
    {
        var shape = _random.GetItems(_groups, _random.Next(1, 5));
        if (withLoneSurrogates && _random.Next(4) == 0)
        {
            shape[_random.Next(shape.Length)] = _surrogates;
        }

        return shape;
    }

    private string Spell(string[][] shape) => string.Concat(shape.Select(Pick));

    private string Pick(string[] group) => group[_random.Next(group.Length)];
}
