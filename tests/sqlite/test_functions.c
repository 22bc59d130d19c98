/* The SQL functions that lowering writes, in files of each encoding. */
#include "tests/sqlite/database.h"

#include <stdio.h>

static const char *const ENCODINGS[] = {"UTF-8", "UTF-16le", "UTF-16be"};

static collato_connection *open_in(const char *encoding)
{
    char sql[100];
    collato_connection *db = database_open(database_path(), 0);
    snprintf(sql, sizeof sql, "PRAGMA encoding = '%s'; PRAGMA synchronous = OFF; PRAGMA trusted_schema = OFF",
             encoding);
    database_run(db, sql);
    return db;
}

/* SQLite's own comparison, through the comparator, is the reference. */
static void keys_order_and_hashes_agree_as_values_of_any_type_compare(void **state)
{
    (void)state;
    const char *const collations[] = {"ORDINAL_NOCASE", "ORDINAL_RTRIM", "CASEFOLD", "ORDINAL", "UNICODE", "sv_SE"};
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        collato_connection *db = open_in(ENCODINGS[i]);
        database_run(db,
                     "CREATE TABLE t(v); INSERT INTO t VALUES (NULL), (0), (-0.0), (1), (1.0), (1.5), (1e19),"
                     "(9223372036854775807), (-9223372036854775808.0), (-9223372036854775808), (''), (' '), ('1'),"
                     "('a'), ('A '), ('ä'), ('Ä'), ('z'), ('ß'), ('SS'), ('😀'), ('Ａ'), (char(97, 0)), (x''), (x'00'),"
                     "(x'01'), (x'61'), (printf('%.300c', 'ä')), (printf('%.300c', 'Ä')), (printf('%.301c', 'ä'))");
        for (size_t j = 0; j < COUNT_OF(collations); j++) {
            char sql[600];
            snprintf(sql, sizeof sql,
                     "WITH k AS (SELECT v COLLATE %s AS v, collato_key('%s', v) COLLATE BINARY AS key, "
                     "collato_hash('%s', v) AS hash FROM t) SELECT quote(a.v), quote(b.v) FROM k a, k b "
                     "WHERE (a.v < b.v) IS NOT (a.key < b.key) OR (a.v = b.v) IS NOT (a.key = b.key) "
                     "OR (a.v IS b.v AND a.hash IS NOT b.hash)",
                     collations[j], collations[j], collations[j]);
            assert_rows(db, sql, "");
        }
        assert_rows(db, "SELECT typeof(collato_key('CASEFOLD', 'a'))", i == 0 ? "text\n" : "blob\n");
        collato_connection_close(db);
    }
}

static void an_affinity_is_applied_first(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_rows(
        db,
        "SELECT collato_key('CASEFOLD', 12, 'text') = collato_key('CASEFOLD', '12'),"
        "typeof(collato_key('CASEFOLD', '1e2', 'numeric')) <> 'text', typeof(collato_key('CASEFOLD', '1x', 'numeric')),"
        "collato_hash('CASEFOLD', ' 7.0', 'numeric') = collato_hash('CASEFOLD', 7),"
        "collato_hash('CASEFOLD', 1.5, 'text') = collato_hash('CASEFOLD', '1.5')",
        "1|1|text|1|1\n");
    collato_connection_close(db);
}

static void every_index_works_in_every_encoding_under_an_untrusted_schema(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++) {
        collato_connection *db = open_in(ENCODINGS[i]);
        database_run(db,
                     "CREATE COLLATION mine (LOCALE = 'sv');"
                     "CREATE TABLE t(a TEXT COLLATE mine, b TEXT COLLATE NOCASE CHECK (lower(b) LIKE '_%'), c TEXT);"
                     "CREATE UNIQUE INDEX keyed ON t USING SORTKEY (a); CREATE UNIQUE INDEX hashed ON t USING HASH (b);"
                     "CREATE INDEX plain ON t(c); CREATE INDEX collated ON t(b);"
                     "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 2047)"
                     "INSERT INTO t SELECT char(0x4E00 + i), char(0x4E00 + i), char(0xF0 + i, 120) FROM n;"
                     "INSERT INTO t VALUES ('ä', 'Öl', ''), ('z', 'Ära', '')");
        assert_rows(
            db,
            "SELECT a FROM t WHERE a <= 'ä' ORDER BY a; SELECT b FROM t WHERE b = 'öL' OR b LIKE 'är%' ORDER BY b;"
            "SELECT count(*) FROM t WHERE c LIKE 'ÿ%'; PRAGMA integrity_check",
            "z\nä\nÄra\nÖl\n1\nok\n");
        assert_text_holds(text_of(database_rows(db, "PRAGMA encoding")), ENCODINGS[i]);
        collato_connection_close(db);
    }
}

static void a_pattern_or_escape_may_change_from_row_to_row(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_rows(db,
                "SELECT 'a%' LIKE 'a!%' ESCAPE column1, 'a%' LIKE column2, collato_like(column3, 'Ä', 'ä') "
                "FROM (VALUES ('!', 'a_', 'CASEFOLD'), ('#', 'b_', 'BINARY'), (NULL, NULL, 'UNICODE'))",
                "1|1|1\n0|0|0\n||1\n");
    assert_rows(db, "SELECT x'61' LIKE 'a', 'a' LIKE x'61', 12 LIKE '1_', NULL LIKE 'a', like('ä%', 'äb')",
                "0|0|1||1\n");
    assert_fails(db, "SELECT 'a' LIKE 'a' ESCAPE 'ab'", COLLATO_ERROR_DATABASE, "single character");
    assert_fails(db, "SELECT 'a' LIKE 'a' ESCAPE ''", COLLATO_ERROR_DATABASE, "single character");
    assert_fails(db, "SELECT 'a' LIKE printf('%.50001c', 'a')", COLLATO_ERROR_LIMIT, "50");
    collato_connection_close(db);
}

static void a_pattern_from_a_subquery_is_compiled_once(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, "CREATE TABLE t AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500) "
                     "SELECT 'Ä' || i COLLATE NOCASE AS v FROM n");
    size_t before = allocations_made();
    assert_rows(db, "SELECT count(*) FROM t WHERE v LIKE (SELECT '%ä1_' FROM t)", "10\n");
    assert_in_range(allocations_made() - before, 0, 50);
    assert_rows(db,
                "SELECT count(*) FROM (SELECT v FROM t LIMIT 40) a, (SELECT v FROM t LIMIT 40) b WHERE a.v LIKE b.v",
                "40\n");
    assert_rows(db,
                "SELECT printf('%.2000c', 'a') LIKE printf('%.2000c', 'a') ESCAPE column1, "
                "collato_contains(printf('%.2000c', 'a'), printf('%.1999c', column1)) FROM (VALUES ('a'), ('b'))",
                "0|1\n1|0\n");
    collato_connection_close(db);
}

static void searches_count_in_the_hosts_units(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_rows(db,
                "SELECT collato_starts_with(v, '😀ö'), collato_ends_with(v, 'ö'), collato_contains(v, 'öl'),"
                "collato_index_of(v, 'l'), collato_find(v, 'l'), collato_index_of(v, 'x'), collato_find(v, NULL) "
                "FROM (SELECT '😀ÖL' COLLATE NOCASE AS v)",
                "1|0|1|3|2|-1|\n");
    collato_connection_close(db);
}

static void length_and_substring_count_utf16_units(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_rows(db,
                "SELECT collato_length('ä😀' || char(0)), collato_length(NULL), collato_substring('ä😀b', 1, 2),"
                "collato_substring('ä😀b', 3), collato_substring('ä😀b', 2), collato_substring('ä😀b', -1, 2)",
                "4||😀|b|\uFFFDb|ä\uFFFD\n");
    assert_rows(db,
                "SELECT quote(collato_substring('😀', 1, 0)), quote(collato_substring('a', 9, 9223372036854775807)),"
                "quote(collato_substring('a', NULL)), quote(collato_substring('a', 0, NULL))",
                "''|''|NULL|NULL\n");
    collato_connection_close(db);
}

static void casing_takes_any_value(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_rows(
        db,
        "SELECT upper(1.5e20), lower(''), lower(NULL) IS NULL, lower(printf('%.999c', 'Ⱥ')) = printf('%.999c', 'ⱥ'),"
        "collato_upper('ı'), collato_upper_invariant('ı'), collato_upper_turkish('i')",
        "1.5E+20||1|1|I|ı|İ\n");
    collato_connection_close(db);
}

static void a_foreign_fingerprint_or_unknown_name_is_an_error(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_fails(db, "SELECT collato_key('de_DE@0123456789abcdef', 'a')", COLLATO_ERROR_DRIFT, "de_DE");
    assert_fails(db, "SELECT collato_like('gone@0123456789abcdef', 'a', 'a')", COLLATO_ERROR_DRIFT, "gone");
    assert_fails(db, "SELECT collato_hash('CASEFLOD', 'a')", COLLATO_ERROR_COLLATION, "CASEFOLD");
    assert_fails(db, "SELECT collato_key(NULL, 'a')", COLLATO_ERROR_COLLATION, "collation");
    collato_connection_close(db);
}

static void the_source_of_stored_sql_is_as_it_was_written(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_rows(db,
                "CREATE TABLE t(v TEXT COLLATE NOCASE); CREATE INDEX i ON t USING HASH (lower(v)) WHERE v LIKE 'a%';"
                "SELECT collato_source(sql), collato_source(NULL) IS NULL FROM sqlite_schema WHERE name = 'i'",
                "CREATE INDEX i ON t USING HASH (lower(v)) WHERE v LIKE 'a%'|1\n");
    collato_connection_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_order_and_hashes_agree_as_values_of_any_type_compare),
        cmocka_unit_test(an_affinity_is_applied_first),
        cmocka_unit_test(every_index_works_in_every_encoding_under_an_untrusted_schema),
        cmocka_unit_test(a_pattern_or_escape_may_change_from_row_to_row),
        cmocka_unit_test(a_pattern_from_a_subquery_is_compiled_once),
        cmocka_unit_test(searches_count_in_the_hosts_units),
        cmocka_unit_test(length_and_substring_count_utf16_units),
        cmocka_unit_test(casing_takes_any_value),
        cmocka_unit_test(a_foreign_fingerprint_or_unknown_name_is_an_error),
        cmocka_unit_test(the_source_of_stored_sql_is_as_it_was_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
