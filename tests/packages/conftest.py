"""Fixtures for using the packages of dist/ as a user would: in an empty folder, with nothing of the checkout."""

from __future__ import annotations

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def version():
    return (ROOT / "VERSION").read_text().strip()


@pytest.fixture
def run(tmp_path):
    """Runs a command in the empty folder, with none of the variables that could lead to the build, for its output."""
    clean = {name: value for name, value in os.environ.items()
             if not name.startswith(("COLLATO", "LD_", "PYTHONPATH"))}

    def run_command(*command, **variables):
        done = subprocess.run([str(word) for word in command], cwd=tmp_path, env={**clean, **variables}, text=True,
                              capture_output=True, timeout=900)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run_command
