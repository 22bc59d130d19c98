/* Seeded schemas migrate between all pairs of collations, and must then be what a new database would be. */
#include "tests/migrate/migration.h"

#include "core/base/buffer.h"

#include <stdlib.h>

enum {
    MOST_ROWS = 9
};

static const char *const COLLATIONS[] = {"BINARY",       "ORDINAL",      "NOCASE",  "RTRIM",
                                         "CASEFOLD",     "UNICODE_CI",   "UNICODE", "SQLITE_NOCASE",
                                         "SQLITE_RTRIM", "tr_TR_NOCASE", "sv_SE"};

static const char *const VALUES[] = {"'a'",  "'A'",  "'a '", "'ä'",   "'Ä'",  "'a\xCC\x88'", "'b'",  "'ss'",
                                     "'ß'",  "'SS'", "'i'",  "'I'",   "'ı'",  "'İ'",         "'z'",  "'_'",
                                     "''",   "'ab'", "'Öl'", "'öl'",  "'ol'", "'ｚ'",        "'𐐀'",  "'𐐨'",
                                     "'10'", "'9'",  "'k'",  "'mno'", "'Mx'", "'é'",         "'q '", "x'61'"};

/* In all of these, @ stands for the collation. */
static const char *const TABLES[] = {
    "CREATE TABLE t(n INTEGER, v TEXT COLLATE @, w TEXT COLLATE RTRIM, g AS (v = 'a'))",
    "CREATE TABLE t(n INTEGER PRIMARY KEY AUTO, v TEXT UNIQUE COLLATE @, w TEXT, g AS (max(v, 'i')) STORED)",
    "CREATE TABLE t(n INTEGER, v TEXT COLLATE @ PRIMARY KEY, w TEXT, g AS (v LIKE 'a%') STORED) WITHOUT ROWID",
    "CREATE TABLE t(n INT, v ANY COLLATE @, w ANY, g INT AS (v < 'b'), PRIMARY KEY (w, v DESC)) WITHOUT ROWID, STRICT",
    "CREATE TABLE t(n INTEGER, v TEXT COLLATE @ CHECK (trim(v, 'x') NOT IN ('SS', 'Öl')), w TEXT, g AS (upper(v)))"};

static const char *const INDEXES[] = {"CREATE INDEX a ON t(v)",
                                      "CREATE INDEX b ON t USING HASH (v)",
                                      "CREATE INDEX c ON t USING SORTKEY (w, v DESC)",
                                      "CREATE UNIQUE INDEX d ON t USING HASH (w, v)",
                                      "CREATE UNIQUE INDEX e ON t USING SORTKEY (v) WHERE n % 2",
                                      "CREATE INDEX f ON t(lower(v), g)",
                                      "CREATE INDEX g ON t(n) WHERE v BETWEEN 'a' AND 'j'",
                                      "CREATE UNIQUE INDEX h ON t(substr(v, 1, 2), w)",
                                      "CREATE INDEX i ON t(v COLLATE UNICODE)"};

static const char READERS[] =
    "CREATE VIEW low AS SELECT n, v || '' AS x FROM t WHERE coalesce(v, '') < 'j';"
    "CREATE VIEW kinds AS SELECT min(n) AS n, count(*) AS size FROM low GROUP BY x;"
    "CREATE TABLE probes(v); CREATE TABLE log(n);"
    "CREATE TRIGGER probed AFTER INSERT ON probes BEGIN INSERT INTO log SELECT n FROM t WHERE v LIKE new.v; END";

static const char QUESTIONS[] =
    "PRAGMA integrity_check; SELECT n, hex(v), w, hex(g) FROM t ORDER BY v, n; SELECT count(DISTINCT v) FROM t;"
    "SELECT n FROM t WHERE v IN ('A', 'ss', 'I', 'öl') ORDER BY n; SELECT n FROM t WHERE v > 'b' ORDER BY n;"
    "SELECT n FROM t WHERE v BETWEEN 'a' AND 'j' AND n > 0 ORDER BY n; SELECT n FROM t WHERE g = 1 ORDER BY n;"
    "SELECT count(*) FROM t x JOIN t y ON x.v = y.v; SELECT * FROM kinds ORDER BY n;"
    "INSERT INTO probes VALUES ('a%'), ('_L'); SELECT n FROM log ORDER BY n;"
    "PRAGMA foreign_key_check; DELETE FROM t WHERE n % 2; SELECT hex(v) FROM children ORDER BY rowid;"
    "SELECT * FROM collato_columns ORDER BY 1, 2; SELECT * FROM collato_indexes ORDER BY 4, 2";

static collato_status execute(collato_connection *connection, const char *sql)
{
    return collato_connection_execute(connection, sql, strlen(sql), NULL, NULL);
}

static collato_connection *make_schema(uint64_t seed, const char *collation)
{
    const char *table = RANDOM_OF(&seed, TABLES);
    const char *gap = strchr(table, '@');
    struct buffer sql = {0};
    buffer_format(&sql, "%.*s%s%s;", (int)(gap - table), table, collation, gap + 1);
    for (size_t i = 0; i < COUNT_OF(INDEXES); i++) {
        buffer_format(&sql, "%s;", random_below(&seed, 3) == 0 ? INDEXES[i] : "");
    }
    /* Only a key on v alone can have children. */
    bool parent = strstr(table, "v TEXT UNIQUE") || strstr(table, "@ PRIMARY KEY");
    buffer_format(&sql, "PRAGMA foreign_keys = ON; CREATE TABLE children(v%s);",
                  parent ? " REFERENCES t(v) ON DELETE CASCADE" : "");
    buffer_add_string(&sql, READERS);
    collato_connection *connection = database_with(sql.data);
    buffer_free(&sql);
    return connection;
}

/* Offers a row to the old database and, if that takes it, to the new. Says whether the new one agreed. */
static bool offer(struct buffer *insert, collato_connection *old, collato_connection *fresh)
{
    collato_status status = execute(old, insert->data);
    assert_true(status == COLLATO_OK || status == COLLATO_ERROR_CONSTRAINT);
    status = status == COLLATO_OK ? execute(fresh, insert->data) : COLLATO_OK;
    assert_true(status == COLLATO_OK || status == COLLATO_ERROR_CONSTRAINT);
    buffer_set_length(insert, 0);
    return status == COLLATO_OK;
}

static bool fill(uint64_t *seed, collato_connection *old, collato_connection *fresh)
{
    struct buffer sql = {0};
    bool agreed = true;
    for (size_t n = 1; n <= MOST_ROWS; n++) {
        const char *value = RANDOM_OF(seed, VALUES);
        buffer_format(&sql, "INSERT INTO t(n, v, w) VALUES (%zu, %s, 'w%zu')", n, value, random_below(seed, 2));
        agreed &= offer(&sql, old, fresh);
    }
    for (size_t n = 1; n <= MOST_ROWS / 2; n++) {
        buffer_format(&sql, "INSERT INTO children VALUES (%s)", RANDOM_OF(seed, VALUES));
        agreed &= offer(&sql, old, fresh);
    }
    buffer_free(&sql);
    return agreed;
}

static bool migrates_like_new(uint64_t *seed, const char *from, const char *to)
{
    uint64_t shape = random_next(seed);
    collato_connection *old = make_schema(shape, from);
    collato_connection *fresh = make_schema(shape, to);
    bool possible = fill(seed, old, fresh);
    struct buffer words = {0};
    buffer_format(&words, "t.v %s", to);
    collato_migration_outcome *foreseen = migrate(old, words.data, COLLATO_MIGRATION_DRY_RUN);
    collato_migration_outcome *outcome = migrate(old, words.data, 0);
    if (possible != !collato_migration_outcome_violation_at(foreseen, 0) ||
        possible != collato_migration_outcome_applied(outcome)) {
        fail_msg("%s to %s should %s:\n%s", from, to, possible ? "work" : "fail", schema_of(old));
    }
    if (possible) {
        char *expected = text_copy(database_rows(fresh, QUESTIONS));
        assert_rows(old, QUESTIONS, expected);
        free(expected);
    } else {
        assert_sound(old);
    }
    collato_migration_outcome_free(outcome);
    collato_migration_outcome_free(foreseen);
    buffer_free(&words);
    collato_connection_close(fresh);
    collato_connection_close(old);
    return possible;
}

static void a_migrated_database_is_like_one_made_that_way(void **state)
{
    (void)state;
    uint64_t seed = 5;
    size_t applied = 0;
    size_t refused = 0;
    for (size_t round = 0; round < test_rounds(1); round++) {
        for (size_t pair = 0; pair < COUNT_OF(COLLATIONS) * COUNT_OF(COLLATIONS); pair++) {
            const char *from = COLLATIONS[pair / COUNT_OF(COLLATIONS)];
            const char *to = COLLATIONS[pair % COUNT_OF(COLLATIONS)];
            /* Every pair must get through once. */
            while (from != to && !migrates_like_new(&seed, from, to)) {
                refused++;
            }
            applied += from != to;
        }
    }
    assert_true(refused > applied / 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_migrated_database_is_like_one_made_that_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
