"""Sets up SQLAlchemy's dialect compliance suite, which needs a pytest session of its own and a --dburi."""

import pytest
from sqlalchemy import event
from sqlalchemy.dialects import registry
from sqlalchemy.pool import Pool

pytest.register_assert_rewrite("sqlalchemy.testing.assertions")

from sqlalchemy.testing import provision  # noqa: E402
from sqlalchemy.testing.plugin.pytestplugin import *  # noqa: E402, F401, F403

# The suite spells out the driver.
registry.register("collato.collato", "collato.sqlalchemy", "CollatoDialect")


@event.listens_for(Pool, "connect")
def attach_second_schema(connection, record):
    _, _, path = connection.execute("PRAGMA database_list").fetchone()
    connection.execute("ATTACH ? AS test_schema", [f"{path}.test_schema"])
    connection.executescript("PRAGMA main.synchronous = OFF; PRAGMA test_schema.synchronous = OFF")


@provision.temp_table_keyword_args.for_db("collato")
def temporary_table_keywords(config, engine):
    return {"prefixes": ["TEMPORARY"]}
