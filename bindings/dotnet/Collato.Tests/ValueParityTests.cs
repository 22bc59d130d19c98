using System.Data;
using System.Data.Common;
using System.Globalization;
using Microsoft.Data.Sqlite;

namespace Collato.Tests;

/// <summary>Microsoft.Data.Sqlite is the oracle for how values and parameters go in and come out.</summary>
public sealed class ValueParityTests : IDisposable
{
    private const string Schema = """
        CREATE TABLE t (id INTEGER PRIMARY KEY AUTOINCREMENT, name VARCHAR(9) NOT NULL UNIQUE, price DECIMAL(5, 2),
                        weight DOUBLE, data BLOB, other);
        INSERT INTO t VALUES (1, 'a', NULL, NULL, NULL, NULL), (2, 'b', 1.5, 2, x'01', 'x'),
                             (3, 'c', NULL, 1, NULL, NULL);
        """;

    private static readonly DateTime _moment = new DateTime(2024, 2, 29, 13, 5, 1, 1).AddTicks(2345);

    private readonly SqliteConnection _stock = Databases.StockInMemory(Schema);
    private readonly CollatoConnection _ours = Databases.InMemory(Schema);
    private readonly Disagreements _differences = new();

    public void Dispose()
    {
        _stock.Dispose();
        _ours.Dispose();
    }

    [Fact]
    public void Every_type_of_parameter_is_stored_alike()
    {
        object?[] values =
        [
            null, DBNull.Value, true, false, sbyte.MinValue, byte.MaxValue, short.MinValue, ushort.MaxValue,
            int.MinValue, uint.MaxValue, long.MinValue, ulong.MaxValue, DayOfWeek.Friday, 0.1f, 0.1, double.NaN,
            double.PositiveInfinity, 1m, -1234.5600m, 1e-28m, decimal.MaxValue, 'ä', '\uD800', "", "a\0b", "😀 text",
            "lone \uDC00", new string('€', 5000), Array.Empty<byte>(), new byte[] { 0, 1, 2, 3 }, new sbyte[1],
            Guid.Parse("0f8fad5b-d9cb-469f-a165-70867728950e"), _moment, _moment.Date, DateTime.MinValue,
            DateTime.MaxValue, new DateTimeOffset(_moment, TimeSpan.FromHours(-5.5)), DateOnly.FromDateTime(_moment),
            TimeOnly.FromDateTime(_moment), new TimeOnly(1, 2, 3), -new TimeSpan(1, 2, 3, 4, 5), new Version(1, 0),
        ];
        SqliteType?[] types = [null, .. Enum.GetValues<SqliteType>().Cast<SqliteType?>()];
        int?[] sizes = [null, -1, 1, 3];
        foreach (var (value, type, size) in from v in values from t in types from s in sizes select (v, t, s))
        {
            var parameter = new SqliteParameter("v", value);
            if (type is not null)
            {
                parameter.SqliteType = type.Value;
            }

            if (size is not null)
            {
                parameter.Size = size.Value;
            }

            Compare(
                $"{value?.GetType().Name} {type} {size}",
                db => db.Command("SELECT quote(@v) || hex(@v)", parameter).ExecuteScalar());
        }

        _differences.AssertNone();
    }

    [Fact]
    public void Julian_days_agree_in_both_directions()
    {
        var random = new Random(6);
        for (var round = 0; round < 3000; round++)
        {
            var moment = new DateTime(random.NextInt64(new DateTime(400, 1, 1).Ticks, DateTime.MaxValue.Ticks));
            var parameter = new SqliteParameter("v", SqliteType.Real) { Value = moment };
            Compare($"{moment:O}", db => FirstRow(
                db.Command("SELECT @v", parameter), row => (row.GetDouble(0), row.GetDateTime(0).Ticks)));
        }

        _differences.AssertNone();
    }

    [Fact]
    public void Every_getter_converts_every_stored_value_alike()
    {
        string[] literals =
        [
            "NULL", "0", "65", "-1", "300", "3000000000", "1.5", "2460370.25", "1e300", "''", "'x'", "'12'", "'1.50'",
            "'1e3'", "' 7 '", "'1,000.5'", "'😀' || char(0) || 'ä'", "x''", "x'41ff'", "'2024-02-29'", "'13:05:01.25'",
            "'2024-02-29 13:05:01.1234567'", "'2024-02-29 13:05:01-05:30'", "'2024-02-29T13:05:01Z'", "'-1.02:03:04'",
            "'0F8FAD5B-D9CB-469F-A165-70867728950E'", "CAST('0F8FAD5B-D9CB-469F-A165-70867728950E' AS BLOB)",
            "x'000102030405060708090a0b0c0d0e0f'",
        ];
        foreach (var (literal, (name, get)) in from each in literals from getter in Getters() select (each, getter))
        {
            Compare($"{name} of {literal}", db => FirstRow(db.Command($"SELECT {literal}"), get));
        }

        _differences.AssertNone();
    }

    [Theory]
    [InlineData("SELECT @a, :b, $c", "a", "b", "c")]
    [InlineData("SELECT @a, :b, @a", "@a", ":b", "unused")]
    [InlineData("SELECT @a, :a", "a")]
    [InlineData("SELECT @a, :a", ":a", "@a")]
    [InlineData("SELECT @a", ":a")]
    [InlineData("SELECT @a, @b", "a")]
    [InlineData("SELECT @a", "A")]
    [InlineData("SELECT @a", "")]
    [InlineData("SELECT ?1, ?2", "?2", "?1")]
    [InlineData("SELECT ?", "?")]
    [InlineData("SELECT @ä; SELECT @b", "ä", "b")]
    [InlineData("EXPLAIN QUERY PLAN SELECT * FROM t WHERE id = @missing")]
    public void Parameters_are_matched_by_the_same_rules(string sql, params string[] names)
    {
        Compare(sql, db => Transcript(db.Command(sql, [.. names.Select((name, i) => new SqliteParameter(name, i))])));
        _differences.AssertNone();
    }

    [Theory]
    [InlineData("")]
    [InlineData(" -- nothing\n;;")]
    [InlineData("SELECT *, id + 1, name AS alias FROM t")]
    [InlineData("SELECT * FROM t WHERE 0")]
    [InlineData("UPDATE t SET weight = 0; DELETE FROM t WHERE id = 1;")]
    [InlineData("UPDATE t SET weight = 0 WHERE 0")]
    [InlineData("SELECT 1; INSERT INTO t (name) VALUES ('d'), ('e') RETURNING id; SELECT count(*) FROM t; -- end")]
    [InlineData("PRAGMA table_info(t)")]
    [InlineData("INSERT INTO t (name) VALUES ('a')")]
    [InlineData("SELECT abs(CASE id WHEN 2 THEN -9223372036854775807 - 1 ELSE id END) FROM t ORDER BY id")]
    public void A_batch_gives_the_same_results_names_types_and_counts(string sql)
    {
        Compare(sql, db => Transcript(db.Command(sql)));
        _differences.AssertNone();
    }

    [Fact]
    public void Names_and_positions_are_looked_up_alike()
    {
        foreach (var name in new[] { "a", "A", "b", "B", "Ab", "ab", "none" })
        {
            const string Sql = "SELECT 1 AS a, 2 AS A, 3 AS b, 4 AS b, 5 AS aB, 6 AS AB";
            Compare(name, db => FirstRow(db.Command(Sql), row => row[name]));
        }

        Compare("past the end", db => FirstRow(db.Command("SELECT 1"), row => row.GetValue(1)));
        Compare("before Read", db => db.Command("SELECT 1").ExecuteReader().GetValue(0));
        _differences.AssertNone();
    }

    [Fact]
    public void The_schema_table_describes_the_columns_alike()
    {
        string[] facts =
        [
            "ColumnName", "ColumnOrdinal", "DataTypeName", "BaseCatalogName", "BaseTableName", "BaseColumnName",
            "AllowDBNull", "IsAliased", "IsExpression", "IsKey", "IsUnique", "IsAutoIncrement",
        ];
        const string Sql = "SELECT *, name AS alias, 1 + 1 FROM t WHERE id = 2";
        foreach (var fact in facts.Append("DataType"))
        {
            Compare(fact, db => FirstRow(
                db.Command(Sql), row => string.Join('|', row.GetSchemaTable()!.Select().Select(each => each[fact]))));
        }

        using var table = new DataTable();
        table.Load(_ours.Command(Sql).ExecuteReader());
        Assert.Equal("b", Assert.Single(table.Select())["alias"]);
        _differences.AssertNone();
    }

    private static IEnumerable<(string, Func<DbDataReader, object?>)> Getters() =>
    [
        Field<bool>(), Field<sbyte>(), Field<byte>(), Field<short>(), Field<ushort>(), Field<int>(), Field<uint>(),
        Field<long>(), Field<ulong>(), Field<float>(), Field<double>(), Field<decimal>(), Field<char>(),
        Field<string>(), Field<byte[]>(), Field<Guid>(), Field<DateTime>(), Field<DateTimeOffset>(), Field<DateOnly>(),
        Field<TimeOnly>(), Field<TimeSpan>(), Field<int?>(), Field<DateTime?>(), Field<object>(), Field<DBNull>(),
        Field<Uri>(),
        ("GetValue", row => row.GetValue(0)),
        ("IsDBNull", row => row.IsDBNull(0)),
        ("GetFieldType", row => row.GetFieldType(0)),
        ("GetTextReader", row => row.GetTextReader(0).ReadToEnd()),
        ("GetStream", row => row.GetStream(0).ReadByte()),
        ("GetBytes", row => (row.GetBytes(0, 0, null, 0, 0), Part<byte>(buffer => row.GetBytes(0, 1, buffer, 1, 2)))),
        ("GetChars", row => (row.GetChars(0, 0, null, 0, 0), Part<char>(buffer => row.GetChars(0, 0, buffer, 1, 2)))),
        ("enum", row => row.IsDBNull(0) ? null : row.GetFieldValue<DayOfWeek>(0)),
    ];

    private static (string, Func<DbDataReader, object?>) Field<T>() => ($"{typeof(T)}", row => row.GetFieldValue<T>(0));

    private static string Part<T>(Func<T[], long> read)
    {
        var buffer = new T[4];
        return $"{read(buffer)}: {string.Join(',', buffer)}";
    }

    private static T FirstRow<T>(DbCommand command, Func<DbDataReader, T> get)
    {
        using var reader = command.ExecuteReader();
        Assert.True(reader.Read());
        return get(reader);
    }

    private static string Transcript(DbCommand command)
    {
        var lines = new List<string>();
        using var reader = command.ExecuteReader();
        do
        {
            var columns = Enumerable.Range(0, reader.FieldCount).ToList();
            lines.Add($"{reader.HasRows}");
            lines.AddRange(
                columns.Select(i => $"{reader.GetName(i)} {reader.GetDataTypeName(i)} {reader.GetFieldType(i)}"));
            while (reader.Read())
            {
                lines.AddRange(columns.Select(i => $"{Show(reader[i])} {reader.GetFieldType(i)}"));
            }

            lines.Add($"{reader.Read()} {reader.RecordsAffected}");
        }
        while (reader.NextResult());
        return $"{string.Join('|', lines)} {reader.RecordsAffected}";
    }

    private static string Show(object? value) => value switch
    {
        byte[] bytes => Convert.ToHexString(bytes),
        DateTime or DateTimeOffset or TimeOnly => ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture),
        _ => $"{value?.GetType().Name} {value}",
    };

    private static string Outcome(Func<object?> action)
    {
        try
        {
            return Show(action());
        }
        catch (SqliteException error)
        {
            return $"{error.SqliteErrorCode} {error.SqliteExtendedErrorCode} {error.Message.Split('\n')[0]}";
        }
        catch (SystemException error)
        {
            return error.GetType().Name;
        }
    }

    private void Compare(string what, Func<SqliteConnection, object?> action)
        => _differences.Check(Outcome(() => action(_stock)), Outcome(() => action(_ours)), () => what);
}
