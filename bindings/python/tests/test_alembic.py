"""Autogenerate notices a changed collation, and the script that it writes migrates there and back."""

import textwrap

import pytest
import sqlalchemy as sa
from alembic import autogenerate
from alembic.migration import MigrationContext
from alembic.operations import Operations

import collato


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
    script = autogenerate.render_python_code(operations, render_as_batch=batch)
    context = MigrationContext.configure(connection)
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
