using System.Buffers;
using System.Globalization;
using System.Text;
using Collato.Interop;
using Microsoft.Data.Sqlite;

namespace Collato;

/// <summary>Binds a parameter in the form that Microsoft.Data.Sqlite stores, so that both can share a file.</summary>
internal readonly struct ValueWriter(StatementHandle statement, nuint number, SqliteParameter parameter)
{
    private const string DateFormat = "yyyy'-'MM'-'dd";
    private const string TimeFormat = "HH':'mm':'ss";
    private const string DateTimeFormat = $"{DateFormat} {TimeFormat}.FFFFFFF";
    private const int LongestOnStack = 256;

    private static readonly string _decimalFormat = "0.0".PadRight(30, '#');

    public void Write()
    {
        switch (parameter.Value)
        {
            case null:
                throw new InvalidOperationException(
                    $"The parameter '{parameter.ParameterName}' has no Value. For NULL, use DBNull.Value.");
            case DBNull:
                Native.StatementBindNull(statement, number);
                break;
            case string text:
                WriteText(text.AsSpan(0, Limited(text.Length)));
                break;
            case byte[] bytes when bytes.GetType() == typeof(byte[]):
                Native.StatementBindBlob(statement, number, bytes.AsSpan(0, Limited(bytes.Length)));
                break;
            case var value when AsInteger(value) is { } integer:
                Native.StatementBindInteger(statement, number, integer);
                break;
            case var value when AsReal(value) is { } real:
                WriteReal(real);
                break;
            case Guid guid when parameter.SqliteType == SqliteType.Blob:
                Native.StatementBindBlob(statement, number, guid.ToByteArray().AsSpan(0, LimitedIfSet(16)));
                break;
            case var value:
                var formatted = AsText(value);
                WriteText(formatted.AsSpan(0, LimitedIfSet(formatted.Length)));
                break;
        }
    }

    private static string AsText(object value) => value switch
    {
        char character => character.ToString(),
        decimal amount => Format(amount, _decimalFormat),
        Guid guid => guid.ToString().ToUpperInvariant(),
        DateTime moment => Format(moment, DateTimeFormat),
        DateTimeOffset moment => Format(moment, $"{DateTimeFormat}zzz"),
        DateOnly date => Format(date, DateFormat),
        TimeOnly time => Format(time, time.Ticks % TimeSpan.TicksPerSecond == 0 ? TimeFormat : $"{TimeFormat}.fffffff"),
        TimeSpan duration => Format(duration, "c"),
        _ => throw new InvalidOperationException($"SQLite has no form for a value of type {value.GetType()}."),
    };

    private static string Format<T>(T value, string format)
        where T : IFormattable
        => value.ToString(format, CultureInfo.InvariantCulture);

    // An enum has the type code of its underlying type.
    private long? AsInteger(object value) => Type.GetTypeCode(value.GetType()) switch
    {
        TypeCode.Boolean => (bool)value ? 1 : 0,
        TypeCode.SByte => (sbyte)value,
        TypeCode.Byte => (byte)value,
        TypeCode.Int16 => (short)value,
        TypeCode.UInt16 => (ushort)value,
        TypeCode.Int32 => (int)value,
        TypeCode.UInt32 => (uint)value,
        TypeCode.Int64 => (long)value,
        TypeCode.UInt64 => unchecked((long)(ulong)value),
        TypeCode.Char when parameter.SqliteType == SqliteType.Integer => (char)value,
        _ => null,
    };

    private double? AsReal(object value) => value switch
    {
        double real => real,
        float real => real,
        _ when parameter.SqliteType != SqliteType.Real => null,
        DateTime moment => JulianDay.Of(moment),
        DateTimeOffset moment => JulianDay.Of(JulianDay.IgnoresOffsets ? moment.DateTime : moment.UtcDateTime),
        DateOnly date => JulianDay.Of(date.ToDateTime(default)),
        TimeOnly time => JulianDay.FractionOf(time),
        TimeSpan duration => duration.TotalDays,
        _ => null,
    };

    private int Limited(int length) => parameter.Size < 0 ? length : Math.Min(length, parameter.Size);

    // For a value that is neither a string nor an array, a Size that nobody set reads as 0.
    private int LimitedIfSet(int length) => parameter.Size == 0 ? length : Limited(length);

    private void WriteReal(double real)
    {
        if (double.IsNaN(real))
        {
            throw new InvalidOperationException(
                $"The parameter '{parameter.ParameterName}' is NaN, which SQLite lacks.");
        }

        Native.StatementBindReal(statement, number, real);
    }

    private void WriteText(ReadOnlySpan<char> text)
    {
        var isLong = text.Length > LongestOnStack;
        var rented = isLong ? ArrayPool<byte>.Shared.Rent(Encoding.UTF8.GetByteCount(text)) : null;
        var buffer = rented ?? stackalloc byte[Encoding.UTF8.GetMaxByteCount(text.Length)];
        Native.StatementBindText(statement, number, buffer[..Encoding.UTF8.GetBytes(text, buffer)]);
        if (rented is not null)
        {
            ArrayPool<byte>.Shared.Return(rented);
        }
    }
}
