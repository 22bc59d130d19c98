"""Seeded Hypothesis, and warnings as errors, so that a diagnostic which no test expects fails one."""

import os
import warnings

import pytest
from hypothesis import HealthCheck, settings

import collato

settings.register_profile("seeded", derandomize=True, database=None, deadline=None,
                          max_examples=60 * int(os.environ.get("COLLATO_TEST_SCALE", "1")),
                          suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def unexpected_diagnostics_fail():
    warnings.simplefilter("error", collato.CollationWarning)


@pytest.fixture
def db():
    connection = collato.connect(":memory:")
    yield connection
    connection.close()
