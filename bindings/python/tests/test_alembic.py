"""Autogenerate notices a changed collation, and the script that it writes migrates there and back."""

import textwrap

import pytest
import sqlalchemy as sa
from alembic import autogenerate
from alembic.migration import MigrationContext
from alembic.operations import Operations
from alembic.util import CommandError

import collato
from collato.sqlalchemy import casefold


@pytest.fixture
def connection(tmp_path):
    with sa.create_engine(f"collato:///{tmp_path}/app.db", future=True).connect() as opened:
        yield opened


def model(collation, **index_options):
    metadata = sa.MetaData()
    sa.Table("users", metadata, sa.Column("id", sa.Integer, primary_key=True),
             sa.Column("name", sa.String(40, collation=collation)),
             sa.Index("by_name", "name", unique=True, **index_options))
    return metadata


def create(connection, metadata, *names):
    metadata.create_all(connection)
    for name in names:
        connection.execute(metadata.tables["users"].insert(), {"name": name})


def run(connection, operations, batch=False):
    context = MigrationContext.configure(connection)
    script = autogenerate.render_python_code(operations, render_as_batch=batch, migration_context=context)
    exec(textwrap.dedent("    " + script), {"op": Operations(context), "sa": sa})


def differences(connection, metadata, **options):
    return autogenerate.produce_migrations(MigrationContext.configure(connection, opts=options), metadata)


def users(connection):
    return collato.catalog(connection.connection.dbapi_connection).table("users")


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize("old, new", [(None, "NOCASE"), ("NOCASE", None), ("sv_SE", "de_DE_NOCASE")])
def test_a_changed_collation_is_migrated_and_undone(connection, old, new, batch):
    create(connection, model(old), "Дмитро")
    connection.exec_driver_sql("CREATE TRIGGER kept AFTER DELETE ON users BEGIN SELECT 1; END")
    script = differences(connection, model(new))
    run(connection, script.upgrade_ops, batch)
    assert users(connection).column("name").collation == (new or "BINARY")
    assert connection.exec_driver_sql("SELECT count(*) FROM users WHERE name = 'ДМИТРО'").scalar() == bool(new)
    assert differences(connection, model(new), compare_type=True).upgrade_ops.is_empty()
    run(connection, script.downgrade_ops, batch)
    assert users(connection).column("name").collation == (old or "BINARY")
    assert len(collato.catalog(connection.connection.dbapi_connection).triggers) == 1


@pytest.mark.parametrize("stored, spelled", [("de_DE", "de-de"), ("NOCASE", "nocase"), (None, "BINARY")])
def test_another_spelling_is_no_change(connection, stored, spelled):
    create(connection, model(stored, collato_using="sortkey"))
    assert differences(connection, model(spelled, collato_using="sortkey"), compare_type=True).upgrade_ops.is_empty()


@pytest.mark.parametrize("kind", [sa.Unicode, lambda **options: sa.Unicode(9, **options), sa.UnicodeText, sa.NVARCHAR,
                                  sa.NCHAR, sa.CHAR, sa.Text, sa.CLOB])
def test_a_script_has_the_collation_of_every_text_type(connection, kind):
    metadata = sa.MetaData()
    sa.Table("users", metadata, sa.Column("name", kind(collation="sv_SE")))
    run(connection, differences(connection, metadata).upgrade_ops)
    assert users(connection).column("name").collation == "sv_SE"


def test_a_downgrade_brings_a_dropped_index_back_as_it_was(connection):
    create(connection, model(None, collato_using="hash", collato_collations={"name": "NOCASE"}))
    before, wanted = users(connection).indexes, model(None)
    wanted.tables["users"].indexes.clear()
    script = differences(connection, wanted)
    run(connection, script.upgrade_ops)
    assert users(connection).indexes == ()
    run(connection, script.downgrade_ops)
    assert users(connection).indexes == before


def test_rows_that_would_become_duplicates_stop_the_migration(connection):
    create(connection, model(None), "Öl", "öl")
    with pytest.raises(sa.exc.IntegrityError, match="öl"):
        run(connection, differences(connection, model("NOCASE")).upgrade_ops)
    assert users(connection).column("name").collation == "BINARY"


def test_an_index_of_another_kind_or_collation_is_made_again(connection):
    create(connection, model(None))
    wanted = model(None, collato_using="hash", collato_collations={"name": "NOCASE"})
    script = differences(connection, wanted)
    run(connection, script.upgrade_ops)
    assert [(index.kind, index.terms[0].collation) for index in users(connection).indexes] == [("hash", "NOCASE")]
    assert differences(connection, wanted).upgrade_ops.is_empty()
    run(connection, script.downgrade_ops)
    assert [(index.kind, index.terms[0].collation) for index in users(connection).indexes] == [("btree", "BINARY")]


def test_a_batch_that_copies_the_table_keeps_collations_and_index_kinds(connection):
    create(connection, model("de_DE_NOCASE", collato_using="sortkey"), "Öl")
    with Operations(MigrationContext.configure(connection)).batch_alter_table("users") as batch:
        batch.alter_column("name", nullable=False)
    table = users(connection)
    assert (table.column("name").collation, table.column("name").nullable) == ("de_DE_NOCASE", False)
    assert [index.kind for index in table.indexes] == ["sortkey"]


AWKWARD = """
CREATE TABLE users(code TEXT, name TEXT, mail TEXT, age INT,
    PRIMARY KEY (code COLLATE NOCASE),
    CONSTRAINT one_mail UNIQUE (mail COLLATE de_DE_NOCASE, age)
);
CREATE UNIQUE INDEX trimmed ON users USING HASH (trim(name, ':%') COLLATE NOCASE, age) WHERE age > 0;
CREATE INDEX twice ON users(name COLLATE NOCASE DESC, name);
CREATE INDEX folded ON users(mail COLLATE CASEFOLD);
INSERT INTO users VALUES ('ä', 'Öl', 'Ö', 1)"""


def batch_on_users(connection):
    return Operations(MigrationContext.configure(connection)).batch_alter_table("users", recreate="always")


def forms(connection):
    return {index.name if index.role.endswith("index") else index.role: (index.kind, index.role, index.condition, [
        (term.column or term.expression.strip("()"), term.collation, term.descending) for term in index.terms])
        for index in users(connection).indexes}


def test_a_copy_keeps_indexes_on_expressions_and_collations_in_constraints(connection):
    connection.connection.executescript(AWKWARD)
    before = forms(connection)
    with batch_on_users(connection) as batch:
        batch.alter_column("age", nullable=False)
    assert forms(connection) == before
    assert [each["name"] for each in sa.inspect(connection).get_unique_constraints("users")] == ["one_mail"]
    with pytest.raises(sa.exc.IntegrityError):
        connection.exec_driver_sql("INSERT INTO users VALUES ('Ä', 'a', 'a', 2)")


def test_a_renamed_column_keeps_its_collation_in_indexes_and_constraints(connection):
    connection.connection.executescript(AWKWARD)
    with batch_on_users(connection) as batch:
        batch.alter_column("mail", new_column_name="email")
    after = forms(connection)
    assert (after["folded"][3], after["unique-constraint"][3][0]) == ([("email", "CASEFOLD", False)],
                                                                      ("email", "de_DE_NOCASE", False))


def test_a_copy_is_refused_until_the_indexes_that_name_a_lost_column_are_dropped(connection):
    connection.connection.executescript(AWKWARD)
    before = users(connection)
    with pytest.raises(CommandError, match="names the column name"), batch_on_users(connection) as batch:
        batch.drop_column("name")
    assert users(connection) == before
    with batch_on_users(connection) as batch:
        batch.drop_index("trimmed")
        batch.drop_index("twice")
        batch.drop_column("name")
        batch.create_index("mixed", ["age", sa.text("mail COLLATE NOCASE")])
    assert forms(connection)["mixed"][3] == [("age", "BINARY", False), ("mail", "NOCASE", False)]


def test_a_copy_is_refused_where_the_type_has_no_place_for_the_collation(connection):
    connection.exec_driver_sql("CREATE TABLE users(name STRING COLLATE NOCASE, age INT)")
    with pytest.raises(CommandError, match="lose the collation NOCASE"), batch_on_users(connection) as batch:
        batch.drop_column("age")
    with batch_on_users(connection) as batch:
        batch.alter_column("name", type_=sa.String(collation="NOCASE"))
    assert users(connection).column("name").collation == "NOCASE"


@pytest.mark.filterwarnings("ignore:.*expression")
@pytest.mark.parametrize("batch", [False, True])
def test_autogenerate_follows_an_index_from_one_form_to_the_next(connection, batch):
    def model_with(term):
        metadata = sa.MetaData()
        if term is not None:
            column = sa.Column("name", sa.String)
            sa.Table("users", metadata, column).append_constraint(sa.Index("by_name", term(column)))
        return metadata

    def state():
        tables = collato.catalog(connection.connection.dbapi_connection).tables
        return forms(connection)["by_name"][3] if tables else None

    for term, expected in [(sa.func.lower, ("lower(name", "BINARY")), (sa.func.trim, ("trim(name", "BINARY")),
                           (casefold, ("name", "CASEFOLD")),
                           (lambda _: sa.text("upper(name)"), ("upper(name", "BINARY")), (None, None)]:
        before, script = state(), differences(connection, model_with(term))
        for operations, wanted in [(script.upgrade_ops, expected and [(*expected, False)]),
                                   (script.downgrade_ops, before)]:
            run(connection, operations, batch)
            assert state() == wanted
        run(connection, script.upgrade_ops, batch)
        assert differences(connection, model_with(term)).upgrade_ops.is_empty()
