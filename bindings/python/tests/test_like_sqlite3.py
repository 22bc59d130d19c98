"""The driver beside sqlite3: the same program must see the same things through both."""

import collections.abc
import datetime
import sqlite3

import pytest
from hypothesis import given
from hypothesis import strategies as st

import collato

values = st.one_of(st.none(), st.booleans(), st.integers(-2 ** 64, 2 ** 64), st.integers(0, 3), st.floats(),
                   st.text(st.characters(blacklist_categories=()), max_size=4), st.binary(max_size=4),
                   st.binary(max_size=2).map(bytearray), st.dates(), st.just(object))
rows = st.tuples(st.integers(0, 9), values) | st.lists(values, max_size=3)
STATEMENTS = [
    "SELECT * FROM t ORDER BY a, id", "SELECT count(*), max(a) AS top FROM t; -- done", "DELETE FROM t WHERE id % 2",
    "UPDATE t SET a = id RETURNING id, a", "UPDATE t SET id = 1", "BEGIN", "COMMIT", "SAVEPOINT s", "ROLLBACK TO s", "",
    "WITH c(x) AS (VALUES (7)) INSERT INTO t(a) SELECT x FROM c", "/* */ REPLACE INTO t VALUES (2, x'')", "SELEC",
    "SELECT nothing FROM t", "SELECT 1; SELECT 2", "CREATE INDEX i ON t(a)", "ALTER TABLE t RENAME id TO id",
    "INSERT INTO t VALUES ('x', 1)", "SELECT '\0'", "PRAGMA user_version", "SELECT abs(-9223372036854775807 - 1)"]
fetches = st.sampled_from(["fetchall", "fetchone", "fetchmany", "__next__"])
steps = st.one_of(
    st.tuples(st.just("execute"), st.sampled_from(STATEMENTS)),
    st.tuples(st.just("execute"), st.sampled_from(["INSERT INTO t VALUES (?, ?)", "SELECT ?2, typeof(?1)"]), rows),
    st.tuples(st.just("execute"), st.just("SELECT :a, @b, :a"), st.dictionaries(st.sampled_from("ab"), values)),
    st.tuples(st.just("executemany"), st.just("INSERT INTO t VALUES (?, ?)"), st.lists(rows, max_size=4)),
    st.tuples(st.just("executescript"), st.just("INSERT INTO t(a) VALUES (1); SELECT 1;")),
    st.tuples(st.sampled_from(["commit", "rollback"])))


def outcome(call, *arguments):
    """The result, or the name of the standard class that was raised."""
    try:
        return call(*arguments)
    except Exception as error:
        return next(kind.__name__ for kind in type(error).__mro__ if kind.__module__ != "collato"
                    or hasattr(sqlite3, kind.__name__))


def play(driver, isolation_level, program):
    connection = driver.connect(":memory:", isolation_level=isolation_level)
    connection.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, a)")
    seen = []
    for (method, *arguments), fetch in program:
        # For a parameter that it can't bind, Python 3.11's sqlite3 raises the last statement's error again.
        connection.execute("SELECT 1").fetchall()
        result = outcome(getattr(connection, method), *arguments)
        if isinstance(result, driver.Cursor):
            cursor = result
            result = (cursor.description, outcome(getattr(cursor, fetch)), outcome(cursor.fetchall), cursor.rowcount,
                      cursor.lastrowid if arguments[0] else None)
        seen.append(repr((result, connection.in_transaction, connection.total_changes)))
    return seen, connection.execute("SELECT id, quote(a) FROM t ORDER BY id").fetchall()


@given(st.sampled_from([None, "", "IMMEDIATE"]), st.lists(st.tuples(steps, fetches), min_size=10, max_size=30))
def test_a_program_sees_what_it_does_with_sqlite3(isolation_level, program):
    assert play(collato, isolation_level, program) == play(sqlite3, isolation_level, program)


def same_in_both(scenario):
    def test():
        assert scenario(collato) == scenario(sqlite3)

    return test


@same_in_both
def test_many_batches_of_wide_and_long_rows_come_back(driver):
    connection = driver.connect(":memory:")
    connection.execute(f"CREATE TABLE t({', '.join(f'c{n}' for n in range(1100))})")
    connection.executemany(f"INSERT INTO t VALUES ({', '.join('?' * 1100)})", [range(n, n + 1100) for n in range(3)])
    counts = [connection.executemany("INSERT INTO t(c0, c1) VALUES (?, ?)", kind((n, "ä" * n) for n in range(1500))
                                     ).rowcount for kind in (list, iter)]
    cursor = connection.execute("SELECT c0, c1 FROM t")
    return counts, cursor.fetchmany(700), cursor.fetchall(), connection.execute("SELECT * FROM t LIMIT 4").fetchall()


@same_in_both
def test_a_generator_of_rows_sees_those_before_it(driver):
    connection = driver.connect(":memory:")
    connection.execute("CREATE TABLE t(a)")
    connection.executemany("INSERT INTO t VALUES (?)",
                           (connection.execute("SELECT count(*) FROM t").fetchone() for _ in range(3)))
    return connection.execute("SELECT * FROM t").fetchall(), outcome(connection.executemany, "SELECT ?", [[1]])


@same_in_both
def test_two_cursors_run_one_statement_at_once(driver):
    connection = driver.connect(":memory:", cached_statements=1)
    return [(a, b) for a in connection.execute("VALUES (1), (2)") for b in connection.execute("VALUES (1), (2)")]


@same_in_both
def test_rows_and_text_come_from_their_factories(driver):
    connection = driver.connect(":memory:")
    connection.row_factory = driver.Row
    row = connection.execute("SELECT 1 AS Ab, 'ä' AS Ä").fetchone()
    seen = [row.keys(), row["aB"], row[-1], row[:1], dict(row), tuple(row), outcome(row.__getitem__, "ä"),
            len({row, connection.execute("SELECT 1 AS Ab, 'ä' AS Ä").fetchone()})]
    connection.row_factory = lambda cursor, values: (cursor.description[0][0], values)
    for connection.text_factory in (str, bytes, bytearray, lambda text: text.decode("latin-1")):
        seen.append(outcome(lambda: connection.execute("SELECT CAST(x'ff' AS TEXT) AS t, ''").fetchall()))
    return seen


@same_in_both
def test_adapters_and_converters_apply(driver):
    Point = collections.namedtuple("Point", "x y")
    driver.register_adapter(Point, lambda point: f"{point.x};{point.y}")
    driver.register_converter("raw", lambda text: [text])
    connection = driver.connect(":memory:", detect_types=driver.PARSE_DECLTYPES | driver.PARSE_COLNAMES)
    connection.execute("CREATE TABLE t(p RAW(9), d date, m timestamp)")
    connection.execute("INSERT INTO t VALUES (?, ?, ?)",
                       (Point(1, 2), datetime.date(2020, 1, 2), datetime.datetime(2020, 1, 2, 3, 4, 5, 6)))
    numbers = ", ".join(f'{number} AS "n [raw]"' for number in ("1", "2.0", "1e20", "0.1", "-1e999", "NULL"))
    cursor = connection.execute(f"SELECT *, {numbers} FROM t")
    return cursor.description, cursor.fetchall(), cursor.execute("SELECT 1").fetchall()


@same_in_both
def test_the_context_manager_commits_or_rolls_back(driver):
    connection = driver.connect(":memory:")
    connection.executescript("PRAGMA foreign_keys = ON; "
                             "CREATE TABLE t(a PRIMARY KEY, b REFERENCES t DEFERRABLE INITIALLY DEFERRED)")

    def insert(*rows):
        with connection:
            connection.executemany("INSERT INTO t VALUES (?, ?)", rows)

    return [(outcome(insert, *rows), connection.in_transaction, connection.execute("SELECT * FROM t").fetchall())
            for rows in ([(1, 1)], [(2, 1), (1, 1)], [(3, 9)])]


@same_in_both
def test_functions_aggregates_windows_and_collations_are_called(driver):
    class Sum:
        total = 0

        def step(self, value):
            self.total += value

        def inverse(self, value):
            self.total -= value

        def value(self):
            return self.total

        finalize = value

    connection = driver.connect(":memory:")
    connection.create_function("last", -1, lambda *values: values[-1], deterministic=True)
    connection.create_function("odd", 1, lambda which: [object, 2 ** 64, "\ud800"][which])
    connection.create_aggregate("added", 1, Sum)
    connection.create_window_function("moving", 1, Sum)
    connection.create_collation("backwards", lambda a, b: ((a < b) - (a > b)) << 70)
    connection.executescript("CREATE TABLE t(n, s); INSERT INTO t VALUES (1, 'a'), (2, 'ä'), (4, '')")
    return [outcome(lambda: connection.execute(sql).fetchall()) for sql in (
        "SELECT last(1), last(1.5), last('ä'), last(x'00'), last(NULL), last(''), last(x'')", "SELECT last()",
        "SELECT odd(0)", "SELECT odd(1)", "SELECT odd(2)", "SELECT added(n) FROM t", "SELECT added(s) FROM t",
        "SELECT added(n) FROM t WHERE 0", "SELECT moving(n) OVER (ORDER BY n ROWS 1 PRECEDING) FROM t",
        "SELECT s FROM t ORDER BY s COLLATE backwards")]


@same_in_both
def test_errors_carry_sqlites_message_and_code(driver):
    connection = driver.connect(":memory:")
    connection.execute("CREATE TABLE t(a UNIQUE NOT NULL CHECK (a > 0))")
    seen = []
    for rows in ("(1), (1)", "(NULL)", "(0)", "(1, 2)"):
        with pytest.raises(driver.Error) as caught:
            connection.execute(f"INSERT INTO t VALUES {rows}")
        seen.append((str(caught.value), caught.value.sqlite_errorcode, caught.value.sqlite_errorname))
    return seen


@same_in_both
def test_misuse_raises_the_same_classes(driver):
    connection = driver.connect(":memory:")
    closed, reading = connection.cursor(), connection.execute("VALUES (1), (2)")
    closed.close()
    seen = [outcome(*call) for call in (
        (closed.fetchone,), (closed.execute, "SELECT 1"), (connection.execute, b"SELECT 1"), (connection.execute, []),
        (connection.execute, "SELECT '\ud800'"), (connection.execute, "SELECT ?", 1), (connection.executescript, None),
        (connection.execute, "SELECT ?", {}), (connection.executemany, "PRAGMA user_version = 1", 1),
        (connection.executescript, "\0"), (connection.create_collation, "x", 1), (connection.cursor, lambda _: 1),
        (setattr, connection, "isolation_level", "LATER"), (driver.connect, None), (driver.connect, "/missing/a.db"),
        (driver.Cursor, None))]
    connection.close()
    return seen + [outcome(*call) for call in (
        (connection.close,), (reading.fetchone,), (connection.cursor,), (connection.commit,), (connection.interrupt,),
        (connection.__enter__,), (connection.create_function, "f", 0, int), (reading.execute, "SELECT 1"))]


@same_in_both
def test_whole_statements_are_told_from_parts(driver):
    return [driver.complete_statement(sql) for sql in (
        "SELECT 1;", "SELECT 1", "SELECT ';", "", "SELECT 1; -- x", "SELECT 1; SELECT",
        "CREATE TRIGGER t AFTER INSERT ON t BEGIN SELECT 1;")]


@same_in_both
def test_a_row_is_a_sequence_with_names(driver):
    connection = driver.connect(":memory:")
    connection.row_factory = driver.Row
    row = connection.execute("SELECT 1 AS a, 2 AS A, 3 AS Äb").fetchone()
    return [outcome(row.__getitem__, key) for key in ("A", "Äb", "ÄB", "", 3, -4, True, 1.0, None, slice(None, 0, -1))
            ], list(reversed(row)), 2 in row, isinstance(row, collections.abc.Sequence), row == (1, 2, 3)


@same_in_both
def test_only_one_statement_runs_whatever_follows_it(driver):
    connection = driver.connect(":memory:")
    return [outcome(lambda: connection.execute(f"SELECT 1;{tail}").fetchall())
            for tail in (" ", "\n-- a; b", "/* ; */ ", "/* open", "x", "'", "/**/ SELECT 2", "-")]


@same_in_both
def test_the_result_codes_and_the_timeout_are_sqlites(driver):
    names = [name for name in collato.__all__ if name.startswith("SQLITE_") and hasattr(sqlite3, name)]
    assert {"SQLITE_BUSY", "SQLITE_CONSTRAINT_UNIQUE"} <= set(names)
    return ([getattr(driver, name) for name in names],
            driver.connect(":memory:", timeout=1.5).execute("PRAGMA busy_timeout").fetchall())


def test_each_method_of_sqlite3s_connection_works_or_says_that_it_is_not_supported(db):
    assert [name for name in dir(sqlite3.Connection) if not name.startswith("_") and not hasattr(db, name)] == []
    with pytest.raises(collato.NotSupportedError, match="collato has no blobopen"):
        db.blobopen("t", "a", 1)


def test_autocommit_has_its_meaning_of_python_3_12():
    connection = collato.connect(":memory:", autocommit=False)
    connection.executescript("CREATE TABLE undone(a)")
    connection.rollback()
    assert connection.in_transaction and collato.catalog(connection).tables == ()
    connection.execute("CREATE TABLE t(a)")
    connection.autocommit = True
    connection.execute("INSERT INTO t VALUES (1)")
    assert not connection.in_transaction
    connection.execute("BEGIN")
    connection.commit()
    assert connection.in_transaction
    with pytest.raises(ValueError):
        connection.autocommit = 1


def test_both_modules_share_a_file_and_its_locks(tmp_path):
    ours, theirs = collato.connect(tmp_path / "a.db", timeout=0), sqlite3.connect(tmp_path / "a.db", timeout=0)
    theirs.execute("CREATE TABLE t(a)")
    theirs.execute("INSERT INTO t VALUES (1)")
    with pytest.raises(collato.OperationalError, match="locked"):
        ours.execute("INSERT INTO t VALUES (2)")
    ours.rollback()
    theirs.commit()
    assert ours.execute("SELECT * FROM t").fetchall() == [(1,)]
    assert collato.sqlite_version_info == sqlite3.sqlite_version_info
