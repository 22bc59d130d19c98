namespace Collato;

/// <summary>The conversion behind GetFieldValue for one type, which is chosen once.</summary>
internal static class FieldReader<T>
{
    /// <summary>Null for a type that the value must have already.</summary>
    public static readonly Func<CollatoDataReader, int, T>? Read = Choose();

    private static Func<CollatoDataReader, int, T>? Choose()
    {
        var type = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        var conversion = Conversion.ByType.GetValueOrDefault(type.IsEnum ? type.GetEnumUnderlyingType() : type);
        return conversion switch
        {
            null => null,
            Conversion<T> exact => exact.Read,
            _ when type.IsEnum => (reader, ordinal) => (T)Enum.ToObject(type, conversion.ReadBoxed(reader, ordinal)),
            _ => (reader, ordinal) => (T)conversion.ReadBoxed(reader, ordinal),
        };
    }
}

/// <summary>How a reader makes a value of some type.</summary>
internal abstract record Conversion(Type Type)
{
    public static readonly Dictionary<Type, Conversion> ByType = new Conversion[]
    {
        By((reader, ordinal) => reader.GetBoolean(ordinal)),
        By((reader, ordinal) => checked((sbyte)reader.GetInt64(ordinal))),
        By((reader, ordinal) => reader.GetByte(ordinal)),
        By((reader, ordinal) => reader.GetInt16(ordinal)),
        By((reader, ordinal) => checked((ushort)reader.GetInt64(ordinal))),
        By((reader, ordinal) => reader.GetInt32(ordinal)),
        By((reader, ordinal) => checked((uint)reader.GetInt64(ordinal))),
        By((reader, ordinal) => reader.GetInt64(ordinal)),
        By((reader, ordinal) => unchecked((ulong)reader.GetInt64(ordinal))),
        By((reader, ordinal) => reader.GetFloat(ordinal)),
        By((reader, ordinal) => reader.GetDouble(ordinal)),
        By((reader, ordinal) => reader.GetDecimal(ordinal)),
        By((reader, ordinal) => reader.GetChar(ordinal)),
        By((reader, ordinal) => reader.GetString(ordinal)),
        By((reader, ordinal) => reader.GetBlob(ordinal)),
        By((reader, ordinal) => reader.GetGuid(ordinal)),
        By((reader, ordinal) => reader.GetDateTime(ordinal)),
        By((reader, ordinal) => reader.GetDateTimeOffset(ordinal)),
        By((reader, ordinal) => reader.GetDateOnly(ordinal)),
        By((reader, ordinal) => reader.GetTimeOnly(ordinal)),
        By((reader, ordinal) => reader.GetTimeSpan(ordinal)),
        By((reader, ordinal) => reader.GetStream(ordinal)),
        By((reader, ordinal) => reader.GetTextReader(ordinal)),
    }.ToDictionary(conversion => conversion.Type);

    public abstract object ReadBoxed(CollatoDataReader reader, int ordinal);

    private static Conversion<T> By<T>(Func<CollatoDataReader, int, T> read) => new(read);
}

internal sealed record Conversion<T>(Func<CollatoDataReader, int, T> Read) : Conversion(typeof(T))
{
    public override object ReadBoxed(CollatoDataReader reader, int ordinal) => Read(reader, ordinal)!;
}
