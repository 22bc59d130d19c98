namespace Collato.EntityFrameworkCore.Tests;

// The comparison suite, once for each engine and collation of the columns.

public sealed class BinaryColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, null), IClassFixture<EmbeddedEngine>;

public sealed class OrdinalColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "ORDINAL"), IClassFixture<EmbeddedEngine>;

public sealed class NoCaseColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "NOCASE"), IClassFixture<EmbeddedEngine>;

public sealed class RightTrimColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "RTRIM"), IClassFixture<EmbeddedEngine>;

public sealed class CaseFoldColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "CASEFOLD"), IClassFixture<EmbeddedEngine>;

public sealed class UnicodeIgnoringCaseColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "UNICODE_CI"), IClassFixture<EmbeddedEngine>;

public sealed class UnicodeColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "UNICODE"), IClassFixture<EmbeddedEngine>;

public sealed class TurkishColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "tr_TR_NOCASE"), IClassFixture<EmbeddedEngine>;

public sealed class AsciiOnlyColumns(EmbeddedEngine engine)
    : ComparisonSuite(engine, "SQLITE_NOCASE"), IClassFixture<EmbeddedEngine>;

[Collection(nameof(ServerEngine))]
public sealed class ServerDefaultColumns(ServerEngine engine) : ComparisonSuite(engine, null);

[Collection(nameof(ServerEngine))]
public sealed class ServerNoCaseColumns(ServerEngine engine) : ComparisonSuite(engine, "NOCASE");

[Collection(nameof(ServerEngine))]
public sealed class ServerIcuColumns(ServerEngine engine) : ComparisonSuite(engine, "sv-x-icu");
