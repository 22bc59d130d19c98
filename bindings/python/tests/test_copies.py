"""Backups and dumps, beside sqlite3's."""

import math
import sqlite3

import pytest

import collato

PLAIN = """
CREATE TABLE "so ""odd"" "(id INTEGER PRIMARY KEY, "a b");
INSERT INTO "so ""odd"" " VALUES (1, 'it''s ä'), (2, x'00ff'), (3, 0.1), (4, NULL), (5, 'Inf');
CREATE TABLE b(v); CREATE INDEX i ON b(v); INSERT INTO b VALUES (hex(zeroblob(9000)));"""

OURS = """
CREATE COLLATION z_first (LOCALE = 'en', RULES = '&[before 1]a < z');
CREATE TABLE a(id INTEGER PRIMARY KEY AUTOINCREMENT, v TEXT COLLATE z_first, n TEXT COLLATE NOCASE, low AS (lower(n)));
CREATE UNIQUE INDEX hashed ON a USING HASH (n);
CREATE VIEW oil AS SELECT id FROM a WHERE trim(n) LIKE 'öl';
CREATE TABLE z(id INTEGER PRIMARY KEY AUTOINCREMENT, v);
CREATE VIRTUAL TABLE search USING fts5(body);
INSERT INTO a(v, n) VALUES ('a', 'ÖL'), ('z', 'b'), ('gone', 'c'); DELETE FROM a WHERE v = 'gone';
INSERT INTO search VALUES ('hello world');
CREATE TRIGGER counted AFTER INSERT ON a BEGIN INSERT INTO z(v) VALUES (1); END; ANALYZE"""


def backed_up(driver):
    source, target, steps = driver.connect(":memory:"), driver.connect(":memory:"), []
    source.executescript(PLAIN)
    target.execute("CREATE TABLE replaced(v)")
    source.backup(target, pages=3, progress=lambda *step: steps.append(step))
    return steps, list(target.iterdump())


def test_a_backup_and_a_dump_are_those_of_sqlite3():
    assert backed_up(collato) == backed_up(sqlite3)


def test_a_backup_waits_for_a_lock_and_undoes_itself_if_stopped(db, tmp_path):
    source, other = collato.connect(tmp_path / "a.db", timeout=0), collato.connect(tmp_path / "a.db")
    source.executescript(PLAIN)
    with pytest.raises(ZeroDivisionError):
        source.backup(db, pages=1, progress=lambda *_: 1 / 0)
    assert collato.catalog(db).tables == ()
    other.execute("BEGIN EXCLUSIVE")
    statuses = []
    source.backup(db, sleep=0, progress=lambda status, *_: (statuses.append(status), other.rollback()))
    assert statuses == [collato.SQLITE_BUSY, collato.SQLITE_DONE]
    source.execute("DELETE FROM b")
    with pytest.raises(collato.ProgrammingError, match="while its connection is changing it"):
        source.backup(db)


@pytest.mark.parametrize("copy", [lambda source, target: source.backup(target),
                                  lambda source, target: target.executescript("\n".join(source.iterdump()))])
def test_a_copy_has_the_same_schema_rows_and_answers(db, copy):
    source, values = collato.connect(":memory:"), ["a\0b", "\r\n", math.inf, -math.inf, 1 / 3, -2 ** 63, b""]
    source.executescript(OURS)
    source.executemany("INSERT INTO z(v) VALUES (?)", [[value] for value in values])
    source.commit()
    source.text_factory, source.row_factory = bytes, lambda *_: None
    copy(source, db)
    assert source.text_factory is bytes
    assert set(collato.catalog(db).tables) == set(collato.catalog(source).tables)
    assert [value for value, in db.execute("SELECT v FROM z ORDER BY id")] == values
    assert db.execute("SELECT v, low FROM a ORDER BY v").fetchall() == [("z", "b"), ("a", "öl")]
    assert db.execute("SELECT id FROM oil").fetchall() == [(1,)]
    assert db.execute("SELECT body FROM search('world')").fetchall() == [("hello world",)]
    assert db.execute("INSERT INTO a(n) VALUES ('d')").lastrowid == 4
    assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
