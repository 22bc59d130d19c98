"""Diagnostics as warnings, and the catalog, translate, check and migrate."""

import pickle
import warnings

import pytest

import collato

SCHEMA = """
CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, city TEXT COLLATE "de-DE");
CREATE INDEX by_city ON users USING HASH (city) WHERE id > 0;
CREATE TABLE notes(author TEXT REFERENCES users(name), tag TEXT COLLATE NOCASE);
INSERT INTO users VALUES (1, 'Straße', 'Köln'), (2, 'STRASSE', 'köln');
"""
CONFLICT = "SELECT 'ä😀' FROM users, notes WHERE city = tag"


@pytest.fixture(autouse=True)
def schema(db):
    db.executescript(SCHEMA)


def test_a_diagnostic_is_a_warning_at_the_callers_line_with_a_fix_that_works(db):
    for run in (db.execute, db.execute, db.executescript):
        with pytest.warns(collato.CollationWarning, match="^collation-conflict: ") as caught:
            run(CONFLICT)
        assert [each.filename for each in caught] == [__file__]
    warning = pickle.loads(pickle.dumps(caught[0].message))
    assert CONFLICT[slice(*warning.span)] == "city = tag"
    assert [origin.collation for origin in warning.diagnostic.origins] == ["de_DE", "NOCASE"]
    start, end = warning.diagnostic.fix_span
    db.execute(CONFLICT[:start] + warning.fix + CONFLICT[end:])


def test_a_warning_that_is_an_error_keeps_the_statement_from_running(db):
    for _ in range(2):
        with pytest.raises(collato.CollationWarning):
            db.execute("DELETE FROM users WHERE city COLLATE NOCASE = city COLLATE UNICODE")
    assert db.execute("SELECT count(*) FROM users").fetchone() == (2,)


def test_a_warning_ends_with_its_cause(db):
    with pytest.warns(collato.CollationWarning):
        db.execute(CONFLICT)
    collato.migrate(db, "notes.tag", "de_DE")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        db.execute(CONFLICT)
    assert caught == []


def test_a_code_can_be_silenced_or_made_an_error(db):
    db.set_severity("collation-conflict", "silent")
    db.execute(CONFLICT)
    db.set_severity("collation-conflict", "error")
    with pytest.raises(collato.OperationalError) as caught:
        db.execute(CONFLICT)
    assert pickle.loads(pickle.dumps(caught.value)).diagnostics[0].code == "collation-conflict"
    with pytest.raises(ValueError):
        db.set_severity("collation-conflict", "loud")


def test_an_error_says_where(db):
    with pytest.raises(collato.CollationError) as caught:
        db.execute("SELECT 'ää' COLLATE NOCAES")
    assert caught.value.source[slice(*caught.value.span)] == "NOCAES"
    assert "^^^^^^" in caught.value.__notes__[0]


def test_the_catalog_is_plain_data(db):
    catalog = collato.catalog(db)
    users = catalog.table("users")
    assert users.column("city") == collato.Column("city", "TEXT", "de_DE", "declared")
    assert users.column("name") == collato.Column("name", "TEXT", "BINARY", "default", nullable=False)
    term = collato.IndexTerm("city", None, "de_DE", "inherited")
    assert collato.Index("by_city", (term,), "hash", "index", "id > 0") in users.indexes
    assert catalog.table("notes").foreign_keys == (collato.ForeignKey(("author",), "users", ("name",)),)
    assert collato.compare_catalogs(catalog, db) == ()
    collato.migrate(db, "notes.tag", "BINARY")
    assert [each.code for each in collato.compare_catalogs(catalog, db)] == ["model-mismatch"]


def test_a_translation_returns_pythons_rows(db):
    for source in (db, collato.catalog(db)):
        translation = collato.translate(source, "users.name", "starts-with")
        assert (translation.collation, translation.indexed) == ("CASEFOLD", False)
        assert [each.code for each in translation.diagnostics] == ["host-mismatch"]
    db.set_severity("index-unusable", "silent")
    assert db.execute(f"SELECT id FROM users WHERE {translation.sql} ORDER BY 1", {"value": "sTRAß"}).fetchall() == [
        (1,), (2,)]
    assert collato.translate(db, "users.name", "equals", "Culture", culture="tr-TR",
                             options="IgnoreCase").collation == "tr_TR_NOCASE"
    with pytest.raises(collato.NotSupportedError):
        collato.translate(db, "users.name", "lower")


def test_check_and_explain_run_nothing(db):
    assert collato.check(db).ok
    report = collato.check(db, "DELETE FROM users WHERE lower(name) = ?; SELECT * FROM nowhere")
    assert ([each.code for each in report.diagnostics], len(report.errors)) == (["index-unusable"], 1)
    sql = "DELETE FROM users WHERE name = 'ä'"
    explanation = collato.explain(db, sql)
    assert [(sql[slice(*each.span)], each.collation) for each in explanation.comparisons] == [("name = 'ä'", "BINARY")]
    assert "USING INDEX" in explanation.plan[0].detail
    assert db.execute("SELECT count(*) FROM users").fetchone() == (2,)


def test_rows_in_the_way_stop_a_migration_and_a_dry_run_lists_them(db):
    preview = collato.migrate(db, "users.name", "CASEFOLD", dry_run=True)
    assert [(each.kind, each.row_count) for each in preview.violations] == [("duplicates", 2)]
    with pytest.raises(collato.MigrationError, match="STRASSE") as caught:
        collato.migrate(db, "users.name", collato.Collation("CASEFOLD"))
    assert caught.value.migration.violations == preview.violations
    assert collato.catalog(db).table("users").column("name").collation == "BINARY"


def test_a_migration_reports_progress_and_can_be_stopped_or_reversed(db):
    with pytest.raises(ZeroDivisionError):
        collato.migrate(db, "users.name", "NOCASE", progress=lambda *_: 1 / 0)
    before, reports = collato.catalog(db), []
    done = collato.migrate(db, {"users.name": "NOCASE"}, follow_foreign_keys=True,
                           progress=lambda *report: reports.append(report))
    assert done.applied and reports
    assert {(each.table, each.old_collation) for each in done.changes} == {("users", "BINARY"), ("notes", "BINARY")}
    db.set_severity("foreign-key-mismatch", "silent")  # The script changes one table after the other.
    db.executescript(done.reverse_sql)
    assert collato.compare_catalogs(before, db) == ()


def test_the_functions_take_a_path_but_make_no_file(db, tmp_path):
    path = tmp_path / "app.db"
    for call in (collato.catalog, collato.check, collato.reindex, lambda at: collato.migrate(at, "a.b", "NOCASE")):
        with pytest.raises(collato.OperationalError):
            call(path)
    assert not path.exists()
    db.execute("VACUUM INTO ?", [str(path)])
    assert collato.migrate(path, "users.city", "sv_SE").dependents[0].name == "by_city"
    assert collato.catalog(path).table("users").column("city").collation == "sv_SE"
    assert collato.reindex(path).violations == ()
