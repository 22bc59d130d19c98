#include "tests/sql/corpus.h"

const char corpus_schema[] = "CREATE TABLE t (a UNIQUE, b, c); CREATE TABLE u (a, b, c); CREATE TABLE one (z);"
                             "CREATE TABLE words (key, action, \"order\", left, indexed, end, desc, ilike, cast);"
                             "CREATE INDEX i ON t (b); CREATE VIEW v AS SELECT 1";

/* NOLINTBEGIN(bugprone-suspicious-missing-comma) */
const char *const corpus[] = {
    "SELECT 1, 1.5, .5, 5., 1e3, 1E-3, 0xFf, 'it''s', x'', X'0aFF', NULL, TRUE, current_date, CURRENT_TIME, "
    "current_timestamp",
    "SELECT ?, ?7, :a, @b, $c, $d::e::f(g), #h, :a",
    "SELECT DISTINCT a AS x, b y, c 'z', t.a \"q\", main.t.b [r], 't'.'c' `s`, *, t.*, 't'.* FROM t",
    "SELECT ALL -a, +a, ~a, NOT a, a || b, a -> b, a ->> b, a * b / c % 2, a + b - c, a << 1 >> 2 & 3 | 4 FROM t",
    "SELECT a < b, a <= b, a > b, a >= b, a = b, a == b, a != b, a <> b, a AND b OR c FROM t",
    "SELECT a IS b, a IS NOT b, a IS DISTINCT FROM b, a IS NOT DISTINCT FROM b, a ISNULL, a NOTNULL, a NOT NULL FROM t",
    "SELECT a LIKE b, a NOT LIKE b ESCAPE c, a GLOB b, a NOT GLOB b, a MATCH b, like(a, b), a COLLATE nocase FROM t",
    "SELECT a BETWEEN b AND c, a NOT BETWEEN b = 1 AND c, a IN (), a IN (1, 2), a NOT IN (SELECT 1), a IN one FROM t",
    "SELECT a IN main.one, a IN pragma_compile_options(), (a, b) IN (VALUES (1, 2)), (a, b) < (1, 2) FROM t",
    "SELECT CASE a WHEN 1 THEN 2 WHEN 3 THEN 4 END, CASE WHEN a THEN b ELSE c END, EXISTS (SELECT 1), (SELECT 2) FROM "
    "t",
    "SELECT CAST(a AS), CAST(a AS TEXT), CAST(a AS unsigned big 'int'), CAST(a AS DECIMAL(+10, -2.5)) FROM t",
    "SELECT count(*), count(), count(DISTINCT a), max(ALL a), sum(a) FILTER (WHERE b), \"abs\"(a), replace(a, b, c) "
    "FROM t",
    "SELECT sum(a) OVER (), sum(a) FILTER (WHERE b) OVER w, rank() OVER (w ORDER BY a) FROM t WINDOW w AS (PARTITION "
    "BY b, c)",
    "SELECT sum(a) OVER (ORDER BY b ROWS BETWEEN UNBOUNDED PRECEDING AND 1 FOLLOWING EXCLUDE NO OTHERS) FROM t",
    "SELECT sum(a) OVER (ORDER BY b RANGE 2 PRECEDING EXCLUDE TIES), sum(a) OVER (ROWS CURRENT ROW EXCLUDE GROUP) FROM "
    "t",
    "SELECT sum(a) OVER v FROM t WINDOW w AS (), v AS (w GROUPS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING EXCLUDE "
    "CURRENT ROW)",
    "SELECT sum(a) over, sum(a) filter, a window, b AS over FROM t window",
    "SELECT a ilike, b auto, c hash, a modify, b collation, c COLLATE NOCASE numeric, max(a) within FROM t ilike",
    "SELECT key, action, \"order\", left, indexed, end, desc, ilike, words.cast FROM words ORDER BY desc DESC",
    "SELECT a FROM t WHERE b GROUP BY a, b HAVING c ORDER BY a ASC NULLS LAST, b DESC NULLS FIRST LIMIT 1 OFFSET 2",
    "SELECT 1 UNION SELECT 2 UNION ALL VALUES (3), (4) INTERSECT SELECT 5 EXCEPT SELECT 6 ORDER BY 1 LIMIT 1, 2",
    "VALUES (1, 2), (3, 4)",
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i FROM n), m AS MATERIALIZED (VALUES (1)), k AS NOT MATERIALIZED "
    "(SELECT 1) SELECT * FROM n",
    "SELECT 1 FROM t, u JOIN one ON 1 LEFT OUTER JOIN t x USING (a, b) CROSS JOIN words",
    "SELECT 1 FROM t NATURAL FULL OUTER JOIN u RIGHT JOIN one ON 1 OUTER LEFT JOIN words ON 1 INNER JOIN v",
    "SELECT 1 FROM main.t AS x INDEXED BY i, u NOT INDEXED, json_each('[]') j, (SELECT 1) s, (one JOIN words) AS g",
    "INSERT INTO t VALUES (1, 2, 3), (4, 5, 6) RETURNING *, a AS x",
    "INSERT OR IGNORE INTO main.t AS x (a, 'b') SELECT 1, 2 WHERE true ON CONFLICT (a) WHERE b DO UPDATE SET b = 1, "
    "(b, c) = (1, 2) WHERE c ON CONFLICT DO NOTHING",
    "WITH n AS (SELECT 1) REPLACE INTO t DEFAULT VALUES RETURNING a",
    "UPDATE OR ROLLBACK t AS x INDEXED BY i SET b = 1, (a, c) = (SELECT 1, 2) FROM one WHERE b RETURNING c",
    "WITH n AS (SELECT 1) DELETE FROM main.t NOT INDEXED WHERE a RETURNING b",
    "CREATE TABLE n (a, b INT, c VARYING CHARACTER(10), d \"quoted\" 'type', e generated, 'f' DECIMAL(1, 2))",
    "CREATE TEMP TABLE IF NOT EXISTS n (a INTEGER CONSTRAINT k PRIMARY KEY ASC ON CONFLICT FAIL AUTOINCREMENT, b NULL "
    "NOT NULL ON CONFLICT ABORT UNIQUE CONSTRAINT alone)",
    "CREATE TABLE main.n (a DEFAULT 1, b DEFAULT -1.5, c DEFAULT +'x', d DEFAULT word, e DEFAULT (1 + 2), f DEFAULT "
    "CURRENT_TIME CHECK (f) COLLATE 'rtrim')",
    "CREATE TABLE n (a REFERENCES t (a) ON DELETE SET NULL ON UPDATE NO ACTION MATCH simple NOT DEFERRABLE, b "
    "REFERENCES t DEFERRABLE INITIALLY DEFERRED)",
    "CREATE TABLE n (a, b INT GENERATED ALWAYS AS (a) STORED, c AS (a) VIRTUAL NOT NULL, d NOT NULL GENERATED ALWAYS "
    "AS (1))",
    "CREATE TABLE n (a INT, b TEXT, PRIMARY KEY (a DESC, b COLLATE nocase) UNIQUE (b) ON CONFLICT REPLACE, CONSTRAINT "
    "k CHECK (a) ON CONFLICT IGNORE) WITHOUT ROWID, STRICT",
    "CREATE TABLE n (a INTEGER, PRIMARY KEY (a AUTOINCREMENT), FOREIGN KEY (a) REFERENCES t ON DELETE CASCADE ON "
    "UPDATE SET DEFAULT ON INSERT RESTRICT DEFERRABLE INITIALLY IMMEDIATE)",
    "CREATE TABLE n (ilike, auto auto, hash numeric, modify, collation, locale locale(3), window, over, filter)",
    "CREATE TEMPORARY TABLE n AS SELECT * FROM t",
    "CREATE VIRTUAL TABLE IF NOT EXISTS main.n USING fts5(a, b UNINDEXED, tokenize = 'porter', select (1, (2)))",
    "CREATE VIRTUAL TABLE n USING dbstat",
    "CREATE UNIQUE INDEX IF NOT EXISTS main.n ON t (a COLLATE nocase DESC, abs(b)) WHERE c",
    "CREATE TEMP VIEW IF NOT EXISTS n (x, y) AS SELECT 1, 2",
    "CREATE TRIGGER IF NOT EXISTS main.n BEFORE UPDATE OF a, b ON t FOR EACH ROW WHEN new.a BEGIN SELECT "
    "RAISE(IGNORE); DELETE FROM u WHERE a; END",
    "CREATE TEMP TRIGGER n AFTER INSERT ON main.t BEGIN UPDATE OR FAIL u SET a = CASE WHEN 1 THEN 2 END FROM one WHERE "
    "1; REPLACE INTO u (a) VALUES (1) ON CONFLICT DO NOTHING; END",
    "CREATE TRIGGER n INSTEAD OF DELETE ON v BEGIN WITH n AS (SELECT 1) SELECT RAISE(ABORT, 'no') end; END",
    "DROP TABLE IF EXISTS main.t",
    "DROP INDEX i",
    "DROP VIEW v",
    "DROP TRIGGER IF EXISTS n",
    "ALTER TABLE main.t RENAME TO n",
    "ALTER TABLE t RENAME COLUMN a TO n",
    "ALTER TABLE t RENAME a TO n",
    "ALTER TABLE t ADD COLUMN n TEXT COLLATE nocase DEFAULT ''",
    "ALTER TABLE t ADD modify",
    "ALTER TABLE t DROP COLUMN c",
    "BEGIN IMMEDIATE TRANSACTION n",
    "COMMIT TRANSACTION",
    "END",
    "ROLLBACK TRANSACTION TO SAVEPOINT n",
    "SAVEPOINT savepoint",
    "RELEASE SAVEPOINT n",
    "ATTACH DATABASE ':mem' || 'ory:' AS n KEY ''",
    "DETACH DATABASE n",
    "PRAGMA main.unknown = -1",
    "PRAGMA unknown(ON)",
    "PRAGMA unknown = 'text'",
    "VACUUM main INTO 'file'",
    "ANALYZE main.t",
    "REINDEX nocase",
    "EXPLAIN SELECT 1 /* a comment */ + 2 -- and another",
    "EXPLAIN QUERY PLAN DELETE FROM t"};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

const size_t corpus_count = sizeof corpus / sizeof *corpus;
