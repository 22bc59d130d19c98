using System.Globalization;
using System.Text;
using Collato.Interop;

namespace Collato;

public sealed partial class CollatoDataReader
{
    /// <inheritdoc/>
    public override object this[int ordinal] => GetValue(ordinal);

    /// <inheritdoc/>
    public override object this[string name] => GetValue(GetOrdinal(name));

    /// <inheritdoc/>
    public override bool IsDBNull(int ordinal) => TypeAt(ordinal) == NativeType.Null;

    /// <inheritdoc/>
    public override object GetValue(int ordinal)
    {
        lock (_connection.Gate)
        {
            var value = ValueAt(ordinal);
            return value.Type switch
            {
                NativeType.Integer => value.Integer,
                NativeType.Real => value.Real,
                NativeType.Text => value.Bytes.ToString(),
                NativeType.Blob => value.Bytes.Bytes.ToArray(),
                _ => DBNull.Value,
            };
        }
    }

    /// <inheritdoc/>
    public override int GetValues(object[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var count = Math.Min(values.Length, FieldCount);
        for (var i = 0; i < count; i++)
        {
            values[i] = GetValue(i);
        }

        return count;
    }

    /// <inheritdoc/>
    public override long GetInt64(int ordinal)
    {
        lock (_connection.Gate)
        {
            return NonNullAt(ordinal) is { Type: NativeType.Integer } value
                ? value.Integer
                : Native.StatementColumnInteger(_statement!.Handle, (nuint)ordinal);
        }
    }

    /// <inheritdoc/>
    public override double GetDouble(int ordinal)
    {
        lock (_connection.Gate)
        {
            return NonNullAt(ordinal) is { Type: NativeType.Real } value
                ? value.Real
                : Native.StatementColumnReal(_statement!.Handle, (nuint)ordinal);
        }
    }

    /// <inheritdoc/>
    public override string GetString(int ordinal)
    {
        lock (_connection.Gate)
        {
            return Encoding.UTF8.GetString(BytesAt(ordinal));
        }
    }

    /// <inheritdoc/>
    public override bool GetBoolean(int ordinal) => GetInt64(ordinal) != 0;

    /// <inheritdoc/>
    public override byte GetByte(int ordinal) => checked((byte)GetInt64(ordinal));

    /// <inheritdoc/>
    public override short GetInt16(int ordinal) => checked((short)GetInt64(ordinal));

    /// <inheritdoc/>
    public override int GetInt32(int ordinal) => checked((int)GetInt64(ordinal));

    /// <inheritdoc/>
    public override float GetFloat(int ordinal) => (float)GetDouble(ordinal);

    /// <inheritdoc/>
    public override decimal GetDecimal(int ordinal) => decimal.Parse(
        GetString(ordinal), NumberStyles.Float | NumberStyles.Number, CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public override char GetChar(int ordinal)
        => TypeAt(ordinal) == NativeType.Text && GetString(ordinal) is [var only]
            ? only
            : checked((char)GetInt64(ordinal));

    /// <inheritdoc/>
    public override Guid GetGuid(int ordinal)
        => TypeAt(ordinal) == NativeType.Blob && GetBlob(ordinal) is { Length: 16 } bytes
            ? new Guid(bytes)
            : Guid.Parse(GetString(ordinal));

    /// <summary>Reads text, or a number as a Julian day. Text with an offset gives universal time.</summary>
    public override DateTime GetDateTime(int ordinal)
    {
        if (IsNumber(ordinal))
        {
            return JulianDay.ToDateTime(GetDouble(ordinal));
        }

        var styles = JulianDay.IgnoresOffsets ? DateTimeStyles.None : DateTimeStyles.AdjustToUniversal;
        return DateTime.Parse(GetString(ordinal), CultureInfo.InvariantCulture, styles);
    }

    /// <summary>Reads text, or a number as a Julian day. Without an offset it is universal time.</summary>
    public DateTimeOffset GetDateTimeOffset(int ordinal)
    {
        if (IsNumber(ordinal))
        {
            var kind = JulianDay.IgnoresOffsets ? DateTimeKind.Local : DateTimeKind.Utc;
            return DateTime.SpecifyKind(GetDateTime(ordinal), kind);
        }

        var styles = JulianDay.IgnoresOffsets ? DateTimeStyles.None : DateTimeStyles.AssumeUniversal;
        return DateTimeOffset.Parse(GetString(ordinal), CultureInfo.InvariantCulture, styles);
    }

    /// <summary>Reads text, or a number as days.</summary>
    public TimeSpan GetTimeSpan(int ordinal) => IsNumber(ordinal)
        ? TimeSpan.FromDays(GetDouble(ordinal))
        : TimeSpan.Parse(GetString(ordinal), CultureInfo.InvariantCulture);

    /// <inheritdoc/>
    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length)
    {
        lock (_connection.Gate)
        {
            return CopyPart(BytesAt(ordinal), dataOffset, buffer, bufferOffset, length);
        }
    }

    /// <inheritdoc/>
    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length)
        => CopyPart(GetString(ordinal), dataOffset, buffer, bufferOffset, length);

    /// <summary>A stream over a copy of the value. To read a large one in place, use SqliteBlob.</summary>
    public override Stream GetStream(int ordinal) => new MemoryStream(GetBlob(ordinal), writable: false);

    /// <inheritdoc/>
    public override T GetFieldValue<T>(int ordinal)
    {
        if (FieldReader<T>.Read is { } read)
        {
            return read(this, ordinal);
        }

        var value = GetValue(ordinal);
        return value is DBNull and not T ? throw IsNull(ordinal) : (T)value;
    }

    internal DateOnly GetDateOnly(int ordinal) => IsNumber(ordinal)
        ? DateOnly.FromDateTime(GetDateTime(ordinal))
        : DateOnly.Parse(GetString(ordinal), CultureInfo.InvariantCulture);

    internal TimeOnly GetTimeOnly(int ordinal) => TimeOnly.Parse(GetString(ordinal), CultureInfo.InvariantCulture);

    internal byte[] GetBlob(int ordinal)
    {
        lock (_connection.Gate)
        {
            return BytesAt(ordinal).ToArray();
        }
    }

    private static InvalidOperationException IsNull(int ordinal)
        => new($"The value of column {ordinal} is NULL. Ask IsDBNull first.");

    private static long CopyPart<T>(ReadOnlySpan<T> whole, long offset, T[]? buffer, int bufferOffset, int length)
    {
        if (buffer is null)
        {
            return whole.Length;
        }

        var rest = whole[(int)Math.Clamp(offset, -1, whole.Length)..];
        var part = rest[..Math.Min(rest.Length, length)];
        part.CopyTo(buffer.AsSpan(bufferOffset));
        return part.Length;
    }

    private bool IsNumber(int ordinal) => TypeAt(ordinal) is NativeType.Integer or NativeType.Real;

    private NativeType TypeAt(int ordinal)
    {
        lock (_connection.Gate)
        {
            return ValueAt(ordinal).Type;
        }
    }

    // These three point into the row, so their caller holds the gate until it has copied what it needs.
    private NativeValue ValueAt(int ordinal)
        => StatementWith(ordinal) is { IsOnRow: true } statement && !_isBeforeFirstRow
            ? statement[ordinal]
            : throw new InvalidOperationException("The reader is on no row. Call Read, and check its result.");

    private NativeValue NonNullAt(int ordinal)
        => ValueAt(ordinal) is { Type: not NativeType.Null } value ? value : throw IsNull(ordinal);

    private ReadOnlySpan<byte> BytesAt(int ordinal)
        => NonNullAt(ordinal) is { Type: NativeType.Text or NativeType.Blob } value
            ? value.Bytes.Bytes
            : Native.StatementColumnText(_statement!.Handle, (nuint)ordinal).Bytes;
}
