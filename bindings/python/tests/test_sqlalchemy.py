"""What the dialect adds to SQLite's. SQLAlchemy's own suite is in ../compliance."""

import operator
import warnings

import pytest
import sqlalchemy as sa
from sqlalchemy import orm

import collato
from collato.sqlalchemy import casefold, check_model

NAMES = ["Straße", "STRASSE", "strasse 5", "Дмитро", "ДМИТРО", "ﬁn", "Fin", "100%", "a_b", "axb", "", "Zebra"]


@pytest.fixture
def connection():
    with sa.create_engine("collato://", future=True).connect() as opened:
        yield opened


def people(connection, collation, *indexes):
    table = sa.Table("people", sa.MetaData(), sa.Column("id", sa.Integer, primary_key=True),
                     sa.Column("name", sa.String(40, collation=collation)), *indexes)
    table.create(connection)
    connection.execute(table.insert(), [{"name": name} for name in NAMES])
    return table


def found(connection, table, condition):
    return connection.scalars(sa.select(table.c.name).where(condition).order_by(table.c.id)).all()


def plan(connection, query):
    sql = query.compile(connection)
    values = tuple(sql.params[name] for name in sql.positiontup)
    return " ".join(row[3] for row in connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}", values))


def test_a_column_follows_its_collation_and_collate_overrides_it(connection):
    table = people(connection, "NOCASE")
    assert found(connection, table, table.c.name == "дмитро") == ["Дмитро", "ДМИТРО"]
    assert found(connection, table, sa.collate(table.c.name, "BINARY") == "ДМИТРО") == ["ДМИТРО"]
    assert found(connection, table, table.c.name.startswith("дми")) == ["Дмитро", "ДМИТРО"]
    assert found(connection, table, table.c.name.contains("_", autoescape=True)) == ["a_b"]
    ordered = connection.scalars(sa.select(table.c.name).order_by(table.c.name.collate("de-DE"), table.c.id)).all()
    assert ordered == sorted(NAMES, key=collato.Collation("de_DE").key)


def test_a_cast_takes_its_types_collation(connection):
    table = people(connection, None)
    assert found(connection, table, sa.cast(table.c.name, sa.String(collation="NOCASE")) == "zebra") == ["Zebra"]


def test_ilike_ignores_the_case_of_every_script(connection):
    table = people(connection, None)
    assert found(connection, table, table.c.name.like("дм%")) == []
    assert found(connection, table, table.c.name.ilike("дм%")) == ["Дмитро", "ДМИТРО"]
    assert found(connection, table, table.c.name.ilike("A/_B", escape="/")) == ["a_b"]
    assert len(found(connection, table, table.c.name.not_ilike("дм%"))) == len(NAMES) - 2


@pytest.mark.parametrize("search", [lambda name: name.startswith("дм"), lambda name: name.ilike("дм%"),
                                    lambda name: name == "дмитро"])
def test_a_search_uses_the_index(connection, search):
    table = people(connection, "NOCASE", sa.Index("by_name", "name"))
    assert "SEARCH people USING COVERING INDEX by_name" in plan(connection, table.select().where(search(table.c.name)))


@pytest.mark.parametrize("collation", [None, "CASEFOLD", "NOCASE", "tr_TR"])
def test_casefold_gives_the_rows_that_python_does(connection, collation):
    warnings.simplefilter("ignore", collato.CollationWarning)
    table = people(connection, collation)
    folded = casefold(table.c.name)
    pairs = [(each, each) for each in (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)]
    pairs += [(casefold.startswith, str.startswith), (casefold.endswith, str.endswith),
              (casefold.contains, operator.contains), (lambda a, b: a.find(b) == 4, lambda a, b: a.find(b) == 4),
              (lambda a, b: a.in_([b, "ZEBRA"]), lambda a, b: a in (b, "zebra")),
              (lambda a, b: a.not_in([b]), operator.ne), (lambda a, b: ~a.contains(b), lambda a, b: b not in a)]
    for in_sql, in_python in pairs:
        for value in ["STRAßE", "ß", "FI", "%", "_", "", "дмитро"]:
            expected = [name for name in NAMES if in_python(name.casefold(), value.casefold())]
            assert found(connection, table, in_sql(folded, value)) == expected
    for key, reverse in [(folded, False), (folded.desc(), True)]:
        ordered = connection.scalars(sa.select(table.c.name).order_by(key, table.c.id)).all()
        assert ordered == sorted(NAMES, key=str.casefold, reverse=reverse)
    assert found(connection, table, casefold(table.c.name + "!") == casefold("STRASSE!")) == ["Straße", "STRASSE"]


def test_casefold_warns_with_the_line_for_the_model_unless_an_index_serves_it(connection):
    class User(orm.declarative_base()):
        __tablename__ = "users"
        id = sa.Column(sa.Integer, primary_key=True)
        name = sa.Column(sa.String)
        email = sa.Column(sa.String)

    sa.Index("by_email", casefold(User.email), collato_using="hash")
    User.metadata.create_all(connection)
    with pytest.warns(collato.CollationWarning) as caught:
        casefold(User.name) == "x"
    assert (caught[0].message.code, caught[0].filename) == ("host-mismatch", __file__)
    assert caught[0].message.fix == 'name = Column(String(collation="CASEFOLD"))'
    assert "INDEX by_email" in plan(connection, sa.select(User).where(casefold(User.email) == "x"))


def test_reflection_keeps_collations_and_indexes_through_a_copy(connection):
    connection.connection.executescript("""
        CREATE COLLATION mine (LOCALE = 'de', RULES = '&z < a');
        CREATE TABLE t(a VARCHAR(9) COLLATE "de-DE" NOCASE UNIQUE, b TEXT COLLATE mine, c TEXT,
                       CONSTRAINT small CHECK (lower(c) = c)
        );
        CREATE INDEX hashed ON t USING HASH (a);
        CREATE UNIQUE INDEX keyed ON t USING SORTKEY (c COLLATE NOCASE DESC, b) WHERE c LIKE ':a%';
        CREATE VIEW v AS SELECT a FROM t WHERE trim(a) = 'x'""")
    inspector = sa.inspect(connection)
    assert inspector.get_table_names() == ["t"]
    assert [column["type"].collation for column in inspector.get_columns("T")] == ["de_DE_NOCASE", "mine", None]
    assert inspector.get_unique_constraints("t") == [{"name": None, "column_names": ["a"]}]
    assert inspector.get_check_constraints("t") == [{"name": "small", "sqltext": "lower(c) = c"}]
    assert inspector.get_view_definition("v") == "CREATE VIEW v AS SELECT a FROM t WHERE trim(a) = 'x'"

    before = collato.catalog(connection.connection.dbapi_connection).table("t")
    table = sa.Table("t", sa.MetaData(), autoload_with=connection)
    table.drop(connection)
    table.create(connection)
    after = collato.catalog(connection.connection.dbapi_connection).table("t")
    assert (after.columns, set(after.indexes)) == (before.columns, set(before.indexes))


def test_an_unknown_index_kind_is_refused(connection):
    with pytest.raises(sa.exc.CompileError, match="btree, hash, sortkey"):
        people(connection, None, sa.Index("odd", "name", collato_using="hash (name); --"))


def test_check_model_gives_the_sql_that_mends_the_database(connection):
    people(connection, None)
    model = sa.MetaData()
    sa.Table("people", model, sa.Column("id", sa.Integer, primary_key=True),
             sa.Column("name", sa.String(collation="NOCASE")), sa.Index("by_name", "name", collato_using="hash"))
    mismatches = check_model(connection, model)
    assert [each.code for each in mismatches] == ["model-mismatch"] * 2
    for each in mismatches:
        connection.connection.executescript(each.fix)
    assert check_model(connection, model) == ()


def test_the_url_takes_the_drivers_options(tmp_path):
    with sa.create_engine(f"collato:///{tmp_path}/app.db?strict=true&timeout=1", future=True).connect() as connection:
        with pytest.raises(sa.exc.OperationalError) as caught:
            connection.exec_driver_sql("SELECT 'a' COLLATE NOCASE = 'b' COLLATE de_DE")
    assert caught.value.orig.diagnostics[0].code == "collation-conflict"
    assert (tmp_path / "app.db").exists()
    with pytest.raises(sa.exc.ArgumentError, match="names a server"):
        sa.create_engine("collato://app.db")
