"""The SQLAlchemy dialect for collato:///app.db, with casefold as SQL and, if it is installed, Alembic."""

import importlib.util

from ._casefold import casefold
from ._dialect import CollatoDialect
from ._model import check_model

if importlib.util.find_spec("alembic"):
    from . import _alembic  # noqa: F401

__all__ = ["CollatoDialect", "casefold", "check_model"]
