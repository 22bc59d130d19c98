"""Callbacks that misbehave, threads, signals and the garbage collector."""

import concurrent.futures
import contextlib
import gc
import itertools
import os
import signal
import subprocess
import sys
import threading
import time
import warnings
import weakref

import pytest

import collato

FOREVER = "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT "
SORT = "SELECT * FROM (VALUES ('a'), ('c'), ('b')) ORDER BY 1 COLLATE mine"


def fail(*_):
    raise ZeroDivisionError


@contextlib.contextmanager
def stopped_by_ctrl_c(after=0.1):
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            if after:
                threading.Timer(after, os.kill, [os.getpid(), signal.SIGINT]).start()
            yield
    finally:
        signal.signal(signal.SIGINT, previous)


def test_a_functions_exception_is_the_cause(db):
    db.create_function("f", 0, fail)
    with pytest.raises(collato.OperationalError) as caught:
        db.execute("SELECT f()")
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    db.create_function("f", 0, sys.exit)
    with pytest.raises(SystemExit):
        db.executescript("SELECT f()")
    db.create_function("f", 0, None)
    with pytest.raises(collato.OperationalError, match="no such function"):
        db.execute("SELECT f()")


@pytest.mark.parametrize("compare, raised", [(fail, ZeroDivisionError), (lambda a, b: "less", TypeError)])
def test_a_collations_exception_stops_the_statement(db, compare, raised):
    db.create_collation("mine", compare)
    with pytest.raises(raised):
        db.execute(SORT)
    assert db.execute("SELECT 1").fetchall() == [(1,)]


@pytest.mark.parametrize("isolation_level", [None, ""])
@pytest.mark.parametrize("change", ["INSERT INTO t VALUES ('bad')", "INSERT INTO t VALUES ('bad') RETURNING v",
                                    "REPLACE INTO u VALUES ('bad')"])
def test_a_change_whose_collation_raised_is_never_committed(isolation_level, change):
    db = collato.connect(":memory:", isolation_level=isolation_level)
    db.create_collation("mine", lambda a, b: fail() if "bad" in (a, b) else (a > b) - (a < b))
    db.executescript("""CREATE TABLE t(v TEXT COLLATE mine); CREATE INDEX i ON t(v); INSERT INTO t VALUES ('a'), ('c');
                        CREATE TABLE u(v TEXT COLLATE mine UNIQUE); INSERT INTO u VALUES ('kept')""")
    with pytest.raises(ZeroDivisionError):
        db.execute(change)
    if db.in_transaction:
        with pytest.raises(collato.OperationalError, match="rolled back, since a collation"):
            db.commit()
    with db:
        db.execute("INSERT INTO t VALUES ('b')")
        with pytest.raises(ZeroDivisionError):
            db.execute("SELECT * FROM t WHERE v = 'bad'")
    assert db.execute("SELECT v FROM t ORDER BY v").fetchall() == [("a",), ("b",), ("c",)]
    assert db.execute("SELECT v FROM u").fetchall() == [("kept",)]


def test_a_collation_with_a_key_has_every_kind_of_index(db):
    db.create_collation("mine", lambda a, b: len(a) - len(b), key=lambda text: b"x" * len(text))
    db.executescript("CREATE TABLE t(v TEXT COLLATE mine); CREATE UNIQUE INDEX i ON t USING SORTKEY (v)")
    db.executemany("INSERT INTO t VALUES (?)", [["ab"], ["ä" * 5000], [""]])
    assert db.execute("SELECT v FROM t INDEXED BY i WHERE v = 'xy'").fetchall() == [("ab",)]
    with pytest.raises(collato.IntegrityError):
        db.execute("INSERT INTO t VALUES (?)", ["z" * 5000])


def test_a_callback_can_query_but_not_pull_the_ground_away(db):
    cursor = db.cursor()
    db.create_function("f", 0, lambda: db.execute("VALUES (7), (8)").fetchone()[0])
    assert cursor.execute("SELECT f()").fetchall() == [(7,)]
    for misuse in (db.close, cursor.close, cursor.fetchall, lambda: cursor.execute("SELECT 1")):
        db.create_function("f", 0, misuse)
        with pytest.raises(collato.OperationalError) as caught:
            cursor.execute("SELECT f()")
        assert isinstance(caught.value.__cause__, collato.ProgrammingError)
    db.create_collation("mine", lambda a, b: db.execute("SELECT 1"))
    with pytest.raises(collato.ProgrammingError, match="can't use its connection"):
        db.execute(SORT)


def test_parameters_may_close_the_connection(db):
    def rows():
        yield [1]
        db.close()
        yield [2]

    db.execute("CREATE TABLE t(a)")
    with pytest.raises(collato.ProgrammingError, match="closed database"):
        db.executemany("INSERT INTO t VALUES (?)", rows())


@pytest.mark.parametrize("run", [lambda db: db.execute(FOREVER + "count(*) FROM c"),
                                 lambda db: db.execute(FOREVER + "n FROM c WHERE n < 3").fetchall(),
                                 lambda db: db.executescript(FOREVER + "n FROM c"),
                                 lambda db: db.executemany("INSERT INTO t VALUES (?)", itertools.repeat([1]))])
def test_ctrl_c_stops_a_long_call_while_other_threads_run(db, run):
    db.execute("CREATE TABLE t(a)")
    with stopped_by_ctrl_c():
        run(db)
    assert db.execute("SELECT 1").fetchall() == [(1,)]


@pytest.mark.parametrize("run", [lambda db: db.execute("SELECT * FROM t"), lambda db: db.execute("BEGIN IMMEDIATE"),
                                 lambda db: db.executescript("DELETE FROM t"), collato.catalog,
                                 lambda db: db.backup(collato.connect(":memory:"))])
def test_ctrl_c_ends_a_wait_for_a_lock(tmp_path, run):
    holder, waiter = collato.connect(tmp_path / "a.db"), collato.connect(tmp_path / "a.db", timeout=60)
    holder.executescript("CREATE TABLE t(a); BEGIN EXCLUSIVE")
    start = time.monotonic()
    with stopped_by_ctrl_c():
        run(waiter)
    assert time.monotonic() - start < 30
    holder.commit()
    assert waiter.execute("SELECT * FROM t").fetchall() == []


def test_ctrl_c_does_not_wait_for_a_long_sort():
    may_finish, finished = threading.Event(), threading.Event()

    class Slow(collato.Collation):
        def _sort(self, *_):
            """As deaf to signals as the native sort."""
            blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            os.kill(os.getpid(), signal.SIGINT)
            may_finish.wait(20)
            finished.set()
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    with stopped_by_ctrl_c(after=None):
        Slow("de").sorted(["a"] * 10 ** 6)
    assert not finished.is_set()
    may_finish.set()
    with pytest.raises(TypeError):
        collato.Collation("de").sorted([None] * 10 ** 6)


def test_a_statement_that_ends_while_another_thread_has_the_connection_still_warns():
    db = collato.connect(":memory:", check_same_thread=False)
    db.execute("CREATE TABLE t(a)")
    sql = "INSERT INTO t VALUES (? COLLATE NOCASE = 'a' COLLATE UNICODE)"
    inside = threading.Event()
    db.create_function("linger", 0, lambda: inside.set() or time.sleep(0.05))

    def rows():
        yield ["a"]
        threading.Thread(target=db.executescript, args=["SELECT linger()"]).start()
        inside.wait()

    with warnings.catch_warnings(record=True, action="always") as caught:
        db.executemany(sql, [])
        db.executemany(sql, rows())
    assert [each.message.code for each in caught] == ["collation-conflict"] * 2


def test_interrupt_and_a_progress_handler_stop_a_statement(db):
    db.create_function("stop_soon", 0, threading.Timer(0.01, db.interrupt).start, deterministic=True)
    with pytest.raises(collato.OperationalError, match="interrupted"):
        db.execute(FOREVER + "count(*) FROM c WHERE stop_soon() IS NULL")
    db.set_progress_handler(iter([0, 0, 1]).__next__, 1000)
    with pytest.raises(collato.OperationalError, match="interrupted"):
        db.execute(FOREVER + "count(*) FROM c")


def test_a_connection_keeps_to_its_thread_unless_told(db):
    shared = collato.connect(":memory:", check_same_thread=False)
    shared.execute("CREATE TABLE t(a TEXT COLLATE de_DE UNIQUE)")

    def work(thread):
        for number in range(200):
            shared.execute("INSERT INTO t VALUES (?)", [f"{thread} {number}"])
            shared.execute("SELECT * FROM t").fetchone()

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        assert isinstance(pool.submit(db.execute, "SELECT 1").exception(), collato.ProgrammingError)
        list(pool.map(work, range(4)))
    assert shared.execute("SELECT count(*) FROM t").fetchone() == (800,)


@pytest.mark.parametrize("order", itertools.permutations(range(3)))
def test_any_order_of_collection_frees_the_file_and_the_callbacks(tmp_path, order):
    class Callback:
        def __call__(self):
            return 1

    connection = collato.connect(tmp_path / "a.db")
    connection.executescript("CREATE TABLE t(a); INSERT INTO t VALUES (1), (2), (3); BEGIN EXCLUSIVE")
    callback = Callback()
    connection.create_function("f", 0, callback)
    callback.cycle = held = [connection, connection.execute("SELECT f() FROM t"), connection.execute("SELECT * FROM t")]
    held, gone = held.copy(), weakref.ref(callback)
    del connection, callback
    for position in order:
        held[position] = None
        gc.collect(1)
    gc.collect()
    assert gone() is None
    assert collato.connect(tmp_path / "a.db", timeout=0).execute("DELETE FROM t").rowcount == 3


def test_a_dropped_cursor_gives_up_its_read_lock(db):
    db.executescript("CREATE TABLE t(a); INSERT INTO t VALUES (1), (2), (3)")
    assert db.execute("SELECT * FROM t").fetchone() == (1,)
    db.execute("DROP TABLE t")


def test_the_interpreter_exits_quietly_with_work_left_open():
    program = """if True:
        import collato
        class Count:
            step = inverse = value = finalize = lambda *_: 1
        db = collato.connect(":memory:")
        db.create_window_function("counted", 0, Count)
        db.create_collation("mine", lambda a, b: db.total_changes)
        cursor = db.execute("SELECT counted() OVER (ORDER BY column1) FROM (VALUES (1), (2), (3))")
        keys = iter(collato.SortedCollatedDict("de", {"a": db}))"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_nothing_leaks_in_success_or_failure():
    class Broken:
        step = finalize = fail

    def work():
        db = collato.connect(":memory:")
        db.create_function("f", 1, lambda value: value * 2)
        db.create_aggregate("broken", 0, Broken)
        db.create_collation("mine", fail)
        db.execute("CREATE TABLE t(a TEXT COLLATE NOCASE UNIQUE)")
        for call, *arguments in [(db.executemany, "INSERT INTO t VALUES (f(?))", [["ä" * 9], [b"b" * 9], [object()]]),
                                 (db.execute, "SELECT broken()"), (db.execute, SORT), (db.execute, "SELEC"),
                                 (db.execute, "SELECT ?, ?", [b"a" * 9, 2 ** 64]), (collato.Collation, "nope"),
                                 (collato.Collation("de").compare, "ä" * 999, None)]:
            with pytest.raises(Exception):
                call(*arguments)
        db.execute("SELECT * FROM t").fetchall()
        collato.Collation("de").sorted(["ä", "b"])
        collato.catalog(db)

    def blocks_after(rounds):
        for _ in range(rounds):
            work()
        gc.collect()
        sys._clear_type_cache()
        return sys.getallocatedblocks()

    before = blocks_after(20)
    assert blocks_after(100) - before < 50
